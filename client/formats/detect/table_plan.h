// Recognises a table's layout, and which column holds what.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_TABLE_PLAN_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_TABLE_PLAN_H_

#include <optional>
#include <vector>

#include "steadymatch/client/formats/detect/id_column.h"
#include "steadymatch/client/formats/detect/reading.h"
#include "steadymatch/client/formats/detect/sheet.h"

namespace steadymatch::formats {

struct TablePlan {
  Layout layout = Layout::kDetect;
  IdColumn id;
  // The choices, best first; the list; a matrix's columns; or a long table's values, if it has any.
  std::vector<int> columns;
  int partner = 0;  // In a long table, the column of the other side's names.
  std::optional<int> capacity;
  std::optional<int> probability;
  std::optional<int> merit;
  std::optional<int> max_extra_seats;
};

// None, after a fault that names the deciding flag, if the table can be read in several ways or in
// none.
std::optional<TablePlan> PlanTable(Sheet& sheet, const Reading& reading);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_TABLE_PLAN_H_
