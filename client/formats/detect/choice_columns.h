// Finds the columns of a wide table: "First choice", "Second choice" and so on.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_CHOICE_COLUMNS_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_CHOICE_COLUMNS_H_

#include <vector>

#include "steadymatch/client/formats/detect/sheet.h"

namespace steadymatch::formats {

// The unused choice columns, best first. A form that asks several questions has several groups.
std::vector<std::vector<int>> FindChoiceGroups(const Sheet& sheet);

// The unused columns whose headings differ only in counting from 1, as "Camp 1" and "Camp 2" do.
// They may also be a matrix's.
std::vector<int> FindNumberedColumns(const Sheet& sheet);

// Whether the first row holds choices like the others: a name in it comes again below, or one that
// differs only in its number.
bool LacksHeader(const Sheet& sheet);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_CHOICE_COLUMNS_H_
