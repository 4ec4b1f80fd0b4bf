// A file that was given to an import, parsed as a table, a dictionary or Glasgow text.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_INPUT_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_INPUT_H_

#include <cstdint>
#include <string>
#include <variant>

#include "absl/status/statusor.h"
#include "steadymatch/client/formats/decode/document.h"
#include "steadymatch/client/formats/decode/table.h"
#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/client/formats/market/dictionary.h"

namespace steadymatch::formats {

// A Document is Glasgow text.
using Input = std::variant<Table, Dictionary, Document>;

struct InputRequest {
  std::string path;       // May end in "#SHEET".
  uint32_t meanings = 0;  // Of the words that would name the right sheet.
  Layout layout = Layout::kDetect;
  bool may_be_glasgow = false;
};

absl::StatusOr<Input> OpenInput(const InputRequest& request, const std::string& code_page,
                                const FileReader& read_file, Account& account);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_INPUT_H_
