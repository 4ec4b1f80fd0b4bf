// Reads one side's lists from a table, as a plan says.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_TABLE_LISTS_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_TABLE_LISTS_H_

#include <string>

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/lists/reading.h"
#include "steadymatch/client/formats/lists/table_plan.h"
#include "steadymatch/client/formats/sheet/sheet.h"

namespace steadymatch::formats {

// Returns words for the account.
std::string ReadTableLists(Sheet& sheet, const TablePlan& plan, const Reading& reading,
                           Lists& lists);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_TABLE_LISTS_H_
