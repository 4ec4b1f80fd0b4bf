// A whole list as one piece of text: "A; B; C", "['A', 'B']", "1 (2 3) 4".

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_LIST_TEXT_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_LIST_TEXT_H_

#include <span>
#include <string_view>
#include <vector>

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/text/name_set.h"

namespace steadymatch::formats {

// What parts the items of these lists. It is one for all, so that among lists with semicolons
// "Smith, Ann" is a single name.
char DetectSeparator(std::span<const std::string_view> texts);

// Appends the items to an agent's list. Those within inner brackets are tied. Where the separator
// does not give `known` names and another split does, as with "Art, craft, Chess", that is taken.
void AppendListText(std::string_view text, char separator, const NameSet& known, int agent,
                    Place place, Lists& lists);

// The names in a cell that holds one place of a list: one, or several that are tied.
std::vector<std::string_view> SplitTie(std::string_view text, const NameSet& known);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_LIST_TEXT_H_
