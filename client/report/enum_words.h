// The words for the API's enums, the same in flags, in the report and on the terminal.

#ifndef STEADYMATCH_CLIENT_REPORT_ENUM_WORDS_H_
#define STEADYMATCH_CLIENT_REPORT_ENUM_WORDS_H_

#include <string>
#include <type_traits>

#include "google/protobuf/descriptor.h"
#include "google/protobuf/generated_enum_reflection.h"

namespace steadymatch::report {

// "least-cost" for GOAL_LEAST_COST.
std::string WordFor(const google::protobuf::EnumValueDescriptor& value);

// A newer server may send a value that has no word here.
template <typename Enum>
  requires std::is_enum_v<Enum>
std::string WordFor(Enum value) {
  const auto* known = google::protobuf::GetEnumDescriptor<Enum>()->FindValueByNumber(value);
  return known != nullptr ? WordFor(*known) : "other";
}

}  // namespace steadymatch::report

#endif  // STEADYMATCH_CLIENT_REPORT_ENUM_WORDS_H_
