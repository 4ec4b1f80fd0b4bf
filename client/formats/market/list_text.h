// A whole list as one piece of text: "A; B; C", "['A', 'B']", "1 (2 3) 4".

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_LIST_TEXT_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_LIST_TEXT_H_

#include <span>
#include <string_view>

#include "steadymatch/client/formats/detect/lists.h"

namespace steadymatch::formats {

// What parts the items of these lists. It is one for all, so that among lists with semicolons
// "Smith, Ann" is a single name.
char DetectSeparator(std::span<const std::string_view> texts);

// Appends the items to an agent's list. Those within inner brackets are tied.
void AppendListText(std::string_view text, char separator, int agent, Place place, Lists& lists);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_LIST_TEXT_H_
