#include "steadymatch/client/formats/lists/other_columns.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "steadymatch/client/formats/decode/number_format.h"

namespace steadymatch::formats {
namespace {

bool IsSameForEachAgent(const Sheet& sheet, const IdColumn& id, int column) {
  absl::flat_hash_map<std::string, std::string_view> first_cells;
  return std::ranges::all_of(sheet.rows(), [&](int row) {
    const std::string_view text = sheet.cell(row, column);
    return text.empty() || first_cells.try_emplace(id.Read(sheet, row), text).first->second == text;
  });
}

}  // namespace

void KeepOtherColumns(const Sheet& sheet, const TablePlan& plan, Lists& lists) {
  if (plan.layout == Layout::kTransposed || sheet.table().is_turned()) return;
  std::vector<int> columns = sheet.Unused([&](int column) {
    return plan.layout != Layout::kLong || IsSameForEachAgent(sheet, plan.id, column);
  });
  const std::vector<int> unused = columns;
  if (plan.merit) columns.push_back(*plan.merit);
  for (const RuleColumn& rule : plan.rules) columns.push_back(rule.column);
  if (plan.id.parts.size() > 1)
    columns.insert(columns.end(), plan.id.parts.begin(), plan.id.parts.end());
  std::erase_if(columns, [&](int column) { return sheet.Sample(column).empty(); });
  if (columns.empty()) return;
  std::ranges::sort(columns);
  for (const int column : columns) {
    lists.other_columns.push_back({sheet.TitleOrLabel(column), sheet.FlagValue(column),
                                   std::ranges::count(unused, column) > 0});
  }
  absl::flat_hash_map<int, ListOwner*> by_row;
  for (ListOwner& agent : lists.agents) by_row[agent.place.row] = &agent;
  for (const int row : sheet.rows()) {
    const auto found = by_row.find(sheet.place(row, 0).row);
    if (found == by_row.end()) continue;
    for (const int column : columns) {
      const std::string_view text = sheet.cell(row, column);
      found->second->particulars.push_back(
          sheet.table().date_columns.contains(column) ? DateText(text) : std::string(text));
    }
  }
}

}  // namespace steadymatch::formats
