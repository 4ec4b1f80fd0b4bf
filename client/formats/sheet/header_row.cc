#include "steadymatch/client/formats/sheet/header_row.h"

#include <algorithm>
#include <vector>

#include "steadymatch/client/formats/text/heading.h"

namespace steadymatch::formats {
namespace {

// The first row with familiar headings, or else the first that is as wide as most.
int FindLikelyHeader(const Table& table) {
  const int row_count = std::min(table.row_count(), 40);
  std::vector<int> widths;
  for (int row = 0; row < row_count; ++row) {
    if (table.FilledCount(row) > 1) widths.push_back(table.width(row));
  }
  // A single column may still have a title of two cells.
  const bool one_column = widths.size() < 2;
  int most_filled = 0;
  for (int row = 0; row < row_count; ++row) {
    int familiar = 0;
    for (int column = 0; column < std::min(table.width(row), 50); ++column) {
      familiar += Heading::Of(table.cell(row, column)).IsFamiliar();
    }
    const int filled = table.FilledCount(row);
    const Heading first = Heading::Of(table.cell(row, table.FirstFilled(row)));
    // Below a full row, "ann, Option 1, Option 2" is data.
    if (familiar >= 2 && (first.IsFamiliar() || most_filled < std::max(filled, 3))) return row;
    if (one_column && filled == 1 && first.IsOnly(kRoleWords | kLabelWords) &&
        (widths.empty() || most_filled > 1)) {
      return row;
    }
    most_filled = std::max(most_filled, filled);
  }
  if (widths.empty()) return 0;
  std::ranges::sort(widths);
  int row = 0;
  while (table.FilledCount(row) < 2 || table.width(row) < widths[widths.size() / 2]) ++row;
  return row;
}

}  // namespace

int FindHeader(const Table& table) {
  return IsQualtricsExport(table) ? 1 : FindLikelyHeader(table);
}

bool IsQualtricsExport(const Table& table) {
  if (table.row_count() < 3) return false;
  if (table.cell(2, 0).starts_with('{') &&
      table.cell(2, 0).find("ImportId") != std::string_view::npos) {
    return true;
  }
  const bool has_date_below = HasDigit(table.cell(1, 0));
  return (table.cell(0, 0) == "StartDate" && !has_date_below) ||
         (table.cell(0, 0) == "V1" && table.cell(1, 0) == "ResponseID");
}

}  // namespace steadymatch::formats
