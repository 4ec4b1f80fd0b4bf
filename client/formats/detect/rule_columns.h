// Finds the columns that give rules, by their headings or by the flags. They are taken before all
// others, since "Reserved seats" would pass for a capacity, and "Guaranteed school" for a choice.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_RULE_COLUMNS_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_RULE_COLUMNS_H_

#include <vector>

#include "steadymatch/client/formats/lists/reading.h"
#include "steadymatch/client/formats/lists/rule_cells.h"

namespace steadymatch::formats {

// "Groups", "Priority category".
bool HeadsGroups(const Heading& heading);

// "Partner", "Applying as a couple?".
bool SpeaksOfCouples(const Heading& heading);

std::vector<RuleColumn> TakeRuleColumns(Sheet& sheet, const Reading& reading);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_RULE_COLUMNS_H_
