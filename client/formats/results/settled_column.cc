#include "steadymatch/client/formats/results/settled_column.h"

#include <algorithm>
#include <string_view>

#include "steadymatch/client/formats/results/cell_guard.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

std::optional<bool> ParseMark(std::string_view text) {
  const std::string word = FoldCase(CleanName(text));
  for (const char* yes : {"yes", "y", "x", "true", "1", "settled", "signed"}) {
    if (word == yes) return true;
  }
  for (const char* no : {"no", "n", "false", "0"}) {
    if (word == no) return false;
  }
  return std::nullopt;
}

}  // namespace

SettledColumn::SettledColumn(Sheet& sheet, const AgentColumns& agents)
    : sheet_(sheet),
      column_(sheet.Take([](const Heading& heading) { return heading.IsSettled(); }, "keep one")) {
  if (!column_) return;
  has_marks_ = std::ranges::all_of(sheet.rows(), [&](int row) {
    const std::string_view cell = sheet.cell(row, *column_);
    return cell.empty() || (ParseMark(cell) && !agents.Id(row, Role::kApplicant).empty());
  });
}

std::optional<bool> SettledColumn::Mark(int row) const {
  return has_marks_ ? ParseMark(sheet_.cell(row, *column_)) : std::nullopt;
}

std::string SettledColumn::Id(int row) const {
  return column_ && !has_marks_ ? UnguardId(sheet_.cell(row, *column_)) : "";
}

}  // namespace steadymatch::formats
