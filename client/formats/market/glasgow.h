// Reads the hospitals/residents text format of the Glasgow matching group: the two counts, a line
// for each resident, then a line for each hospital with its capacity. Brackets enclose a tie.
//
//   2 1
//   1 1
//   2 1
//   1 2 (2 1)

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_GLASGOW_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_GLASGOW_H_

#include <string>
#include <string_view>

#include "steadymatch/client/formats/detect/lists.h"

namespace steadymatch::formats {

// Whether the text opens with a line of one or two numbers, and has no delimiter of a table.
bool LooksLikeGlasgow(std::string_view text);

// `applicants` comes with the file's source.
void ReadGlasgow(std::string_view text, const std::string& encoding, Lists& applicants,
                 Lists& programs);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_GLASGOW_H_
