// Reads one sheet of an Excel workbook.

#ifndef STEADYMATCH_CLIENT_FORMATS_DECODE_XLSX_H_
#define STEADYMATCH_CLIENT_FORMATS_DECODE_XLSX_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "steadymatch/client/formats/decode/table.h"

namespace steadymatch::formats {

struct SheetChoice {
  std::string name;
  // Without a name: the first visible sheet whose name has such a word (see heading.h), or else the
  // first that has a table.
  uint32_t meanings = 0;
};

// Cells read as they were last calculated. Numbers keep a format's leading zeros and percent sign.
// Errors, and formulas that were never calculated, are the table's flaws.
absl::StatusOr<Table> ParseXlsx(std::string_view bytes, const std::string& source,
                                const SheetChoice& choice);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DECODE_XLSX_H_
