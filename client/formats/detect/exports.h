// What particular programs write into their exports besides the answers.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_EXPORTS_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_EXPORTS_H_

#include <vector>

#include "steadymatch/client/formats/lists/table_plan.h"
#include "steadymatch/client/formats/sheet/sheet.h"

namespace steadymatch::formats {

// If Qualtrics or Moodle's Fair Allocation wrote the sheet, leaves out its rows and columns of
// bookkeeping, and tells `plan` what its numbers mean. Returns the columns of the matrix, where the
// export fixes them.
std::vector<int> AdaptToExport(Sheet& sheet, TablePlan& plan);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_EXPORTS_H_
