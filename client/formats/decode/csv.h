// Reads delimited text.

#ifndef STEADYMATCH_CLIENT_FORMATS_DECODE_CSV_H_
#define STEADYMATCH_CLIENT_FORMATS_DECODE_CSV_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "steadymatch/client/formats/decode/table.h"

namespace steadymatch::formats {

// The delimiter is that of a `sep=` line, or whichever of tab, semicolon, comma and bar fits best.
absl::StatusOr<Table> ParseCsv(std::string_view text, std::string_view source);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DECODE_CSV_H_
