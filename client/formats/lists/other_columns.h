// Keeps what a table says of its agents beside their lists, for the results to carry along.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_OTHER_COLUMNS_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_OTHER_COLUMNS_H_

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/lists/table_plan.h"
#include "steadymatch/client/formats/sheet/sheet.h"

namespace steadymatch::formats {

// Fills `lists.other_columns` and the agents' particulars. Of a long table, the columns are kept
// that are the same in all rows of an agent.
void KeepOtherColumns(const Sheet& sheet, const TablePlan& plan, Lists& lists);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_OTHER_COLUMNS_H_
