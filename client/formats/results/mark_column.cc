#include "steadymatch/client/formats/results/mark_column.h"

#include <string_view>

#include "steadymatch/client/formats/results/cell_guard.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {

MarkColumn::MarkColumn(Sheet& sheet, const AgentColumns& agents, std::optional<int> column)
    : sheet_(sheet), column_(column), has_marks_(column && HasMarks(sheet, agents, *column)) {
  if (!has_marks_) return;
  for (const int row : sheet.rows()) {
    const std::string_view cell = sheet.cell(row, *column);
    if (cell.empty() || ParseMark(cell)) continue;
    sheet.AddFault(row, *column, Quoted(cell) + " is not yes or no, as the other cells here are");
  }
}

std::optional<bool> MarkColumn::Mark(int row) const {
  return has_marks_ ? ParseMark(sheet_.cell(row, *column_)) : std::nullopt;
}

std::string MarkColumn::Id(int row) const {
  return column_ && !has_marks_ ? UnguardId(sheet_.cell(row, *column_)) : "";
}

bool HasMarks(const Sheet& sheet, const AgentColumns& agents, int column) {
  int filled = 0;
  int marks = 0;
  for (const int row : sheet.rows()) {
    if (sheet.cell(row, column).empty()) continue;
    ++filled;
    const bool has_agent =
        !agents.Id(row, Role::kApplicant).empty() || !agents.Id(row, Role::kProgram).empty();
    if (has_agent && ParseMark(sheet.cell(row, column))) ++marks;
  }
  return 2 * marks >= filled;
}

}  // namespace steadymatch::formats
