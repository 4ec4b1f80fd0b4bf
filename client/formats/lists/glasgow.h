// Reads the hospitals/residents text format of the Glasgow matching group: the two counts, a line
// for each resident, then a line for each hospital with its capacity. Brackets enclose a tie. A
// one-to-one file has no capacities.
//
//   2 1
//   1 1
//   2 1
//   1 2 (2 1)

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_GLASGOW_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_GLASGOW_H_

#include <string_view>

#include "steadymatch/client/formats/decode/document.h"
#include "steadymatch/client/formats/lists/lists.h"

namespace steadymatch::formats {

// Whether the text opens with a line of one or two numbers, and has no delimiter of a table.
bool LooksLikeGlasgow(std::string_view text);

// Unless `layout` says which it is, the lists tell whether the second side has capacities.
void ReadGlasgow(const Document& document, Layout layout, Lists& applicants, Lists& programs);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_GLASGOW_H_
