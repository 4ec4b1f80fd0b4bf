#include "steadymatch/client/formats/detect/matrix_shape.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <string>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/detect/values.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// The text before "[North]"; empty if the heading has another form.
std::string_view GridQuestion(std::string_view title) {
  const size_t bracket = title.rfind(" [");
  return title.ends_with(']') && bracket != std::string_view::npos ? title.substr(0, bracket) : "";
}

bool IsInGrid(const Sheet& sheet, int column) {
  const std::string_view question = GridQuestion(sheet.title(column));
  return !question.empty() && ((column > 0 && GridQuestion(sheet.title(column - 1)) == question) ||
                               GridQuestion(sheet.title(column + 1)) == question);
}

}  // namespace

std::string_view MatrixName(const Sheet& sheet, int column) {
  const std::string_view title = sheet.title(column);
  if (!IsInGrid(sheet, column)) return title;
  const size_t start = GridQuestion(title).size() + 2;
  return Trim(title.substr(start, title.size() - start - 1));
}

std::vector<int> FindMatrixColumns(const Sheet& sheet, const Reading& reading) {
  const Unacceptable unacceptable(reading.side());
  const auto holds_values = [&](int column) {
    return sheet.IsNumeric(column) ||
           std::ranges::all_of(sheet.Sample(column),
                               [&](std::string_view text) { return unacceptable.Is(text); });
  };
  std::vector<int> grid =
      sheet.Unused([&](int column) { return IsInGrid(sheet, column) && holds_values(column); });
  if (!grid.empty()) return grid;
  return sheet.Unused([&](int column) {
    const std::string_view title = sheet.title(column);
    if (reading.other_names.contains(title) || reading.own_names.contains(title))
      return holds_values(column) || !sheet.heading(column).IsFamiliar();
    const bool is_aside = sheet.heading(column).IsOnly(kLabelWords | kRoleWords | kTimeWord |
                                                       kRemarkWord | kTotalWord | kMeritWord |
                                                       kScoreWord | kMinimumWord | kCapacityWord);
    return !title.empty() && !is_aside && holds_values(column);
  });
}

bool CouldBeChoices(const Sheet& sheet, const std::vector<int>& columns) {
  for (size_t i = 0; i < columns.size(); ++i) {
    if (CleanName(sheet.title(columns[i])) != absl::StrCat(i + 1)) return false;
  }
  return std::ranges::all_of(sheet.rows(), [&](int row) {
    std::set<std::string> seen;
    bool ended = false;
    for (const int column : columns) {
      const std::string name = CleanName(sheet.cell(row, column));
      if (IsPlaceholder(name)) {
        ended = true;
      } else if (ended || !IsDigits(name) || name == "0" || !seen.insert(name).second) {
        return false;
      }
    }
    return true;
  });
}

std::optional<Layout> OrientMatrix(const Sheet& sheet, int id_column,
                                   const std::vector<int>& columns, const Reading& reading) {
  std::vector<std::string_view> down;
  for (const int row : sheet.rows()) down.push_back(sheet.cell(row, id_column));
  std::vector<std::string_view> across;
  across.reserve(columns.size());
  for (const int column : columns) across.push_back(MatrixName(sheet, column));
  const double upright = reading.own_names.Share(down) + reading.other_names.Share(across);
  const double transposed = reading.own_names.Share(across) + reading.other_names.Share(down);

  const Heading& corner = sheet.heading(id_column);
  if (corner.role && corner.Names(*corner.role, true) && std::abs(upright - transposed) < 0.5) {
    return corner.role == reading.role ? Layout::kMatrix : Layout::kTransposed;
  }
  if (upright == transposed && upright > 0) return std::nullopt;
  return upright >= transposed ? Layout::kMatrix : Layout::kTransposed;
}

}  // namespace steadymatch::formats
