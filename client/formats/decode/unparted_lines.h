// Parts the lines of plain text that CSV leaves in one piece: "ann north south", "ann: north".

#ifndef STEADYMATCH_CLIENT_FORMATS_DECODE_UNPARTED_LINES_H_
#define STEADYMATCH_CLIENT_FORMATS_DECODE_UNPARTED_LINES_H_

#include <optional>
#include <string_view>

#include "steadymatch/client/formats/decode/table.h"

namespace steadymatch::formats {

// A cell for each word, with brackets and quotes keeping words together. None unless the table is
// a single column with spaces in it.
std::optional<Table> PartAtSpaces(const Table& table);

// What follows the id in "ann: north"; none if there is no such colon.
std::optional<std::string_view> AfterColon(std::string_view text);

// With the first cell of each row parted at that colon.
Table PartAtColons(const Table& table);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DECODE_UNPARTED_LINES_H_
