// Reads the orders of PrefLib (preflib.org): .soc, .soi, .toc, .toi and .cat. Each line gives how
// many voters had an order, and braces enclose a tie. The voters are numbered from 1.
//
//   # ALTERNATIVE NAME 1: Kiln
//   # ALTERNATIVE NAME 2: Loom
//   3: 2,1
//   1: {1,2}
//
// The older form has no comments: the number of alternatives, a line "1,Kiln" for each, a line of
// totals, then orders such as "3,2,1".

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_PREFLIB_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_PREFLIB_H_

#include <string_view>

#include "steadymatch/client/formats/decode/document.h"
#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/lists/reading.h"

namespace steadymatch::formats {

bool LooksLikePrefLib(std::string_view path, std::string_view text);

// Alternatives go by their names, unless the other file has their numbers.
Lists ReadPrefLib(const Document& document, const Reading& reading);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_PREFLIB_H_
