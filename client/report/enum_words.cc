#include "steadymatch/client/report/enum_words.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/strip.h"

namespace steadymatch::report {

std::string WordFor(const google::protobuf::EnumValueDescriptor& value) {
  const size_t prefix = absl::StripSuffix(value.type()->value(0)->name(), "UNSPECIFIED").size();
  std::string word = absl::AsciiStrToLower(value.name().substr(prefix));
  std::ranges::replace(word, '_', '-');
  return word;
}

}  // namespace steadymatch::report
