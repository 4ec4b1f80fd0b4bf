// One way to read a table: its layout, and which column holds what.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_TABLE_PLAN_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_TABLE_PLAN_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/client/formats/lists/direction.h"
#include "steadymatch/client/formats/lists/rule_cells.h"
#include "steadymatch/client/formats/sheet/id_column.h"

namespace steadymatch::formats {

struct TablePlan {
  Layout layout = Layout::kDetect;
  IdColumn id;
  // The choices, best first; the list; a matrix's columns; or a long table's values, if it has any.
  std::vector<int> columns;
  std::vector<std::string_view> names;  // In a matrix, the name that heads each column.
  std::optional<int> partner;           // In a long table, the column of the other side's names.
  std::vector<int> vetoes;              // Columns of names that the row's agent does not want.
  std::optional<int> capacity;
  std::optional<int> probability;
  std::optional<int> merit;
  std::optional<int> max_extra_seats;
  std::vector<RuleColumn> rules;
  DirectionClues clues;
  std::string unacceptable;  // Where the program that wrote the file has a mark for it.
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_TABLE_PLAN_H_
