#include "steadymatch/client/formats/detect/choice_columns.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

void SortByOrdinal(const Sheet& sheet, std::vector<int>& columns) {
  std::ranges::sort(columns, {}, [&](int column) { return sheet.heading(column).ordinal; });
}

// Where a whole heading comes again, a new group starts.
std::vector<std::vector<int>> GroupByStem(const Sheet& sheet, const std::vector<int>& columns) {
  std::map<std::pair<std::string, int>, int> repeats;
  std::map<std::pair<std::string, int>, size_t> indices;
  std::vector<std::vector<int>> groups;
  for (const int column : columns) {
    const Heading& heading = sheet.heading(column);
    const int repeat = repeats[{heading.stem, heading.ordinal}]++;
    const auto [entry, is_new] = indices.try_emplace({heading.stem, repeat}, groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(column);
  }
  for (std::vector<int>& group : groups) SortByOrdinal(sheet, group);
  return groups;
}

}  // namespace

std::vector<std::vector<int>> FindChoiceGroups(const Sheet& sheet) {
  std::vector<int> columns =
      sheet.Unused([&](int column) { return sheet.heading(column).IsChoice(); });
  if (columns.empty()) return {};
  std::set<int> ordinals;
  for (const int column : columns) ordinals.insert(sheet.heading(column).ordinal);
  if (ordinals.size() < columns.size()) return GroupByStem(sheet, columns);
  // One question, though its wording may vary: "Your first choice", "Second choice (optional)".
  SortByOrdinal(sheet, columns);
  return {columns};
}

std::vector<int> FindNumberedColumns(const Sheet& sheet) {
  const std::vector<int> columns = sheet.Unused([&](int column) {
    return sheet.heading(column).ordinal > 0 &&
           !sheet.heading(column).Has(kEmailWord | kRemarkWord | kTimeWord);
  });
  const std::vector<std::vector<int>> groups = GroupByStem(sheet, columns);
  if (groups.empty()) return {};
  const std::vector<int>& largest = *std::ranges::max_element(groups, {}, &std::vector<int>::size);
  const bool counts_from_one = sheet.heading(largest.back()).ordinal == std::ssize(largest);
  return largest.size() > 1 && counts_from_one ? largest : std::vector<int>();
}

bool LacksHeader(const Sheet& sheet) {
  const int first = sheet.Unused().front();
  if (sheet.title(first).empty() || sheet.heading(first).IsOnly(~kFillerWord)) return false;
  std::set<std::string_view> titles;
  std::set<std::string> stems;
  for (int column = first + 1; column < sheet.width(); ++column) {
    const Heading& heading = sheet.heading(column);
    if (heading.IsOnly(~kFillerWord)) return false;
    if (IsPlaceholder(sheet.title(column)) || IsNumber(sheet.title(column))) continue;
    titles.insert(sheet.title(column));
    if (heading.ordinal >= 0 && !heading.stem.empty()) stems.insert(heading.stem);
  }
  int compared = 0;
  for (const int row : sheet.rows()) {
    for (int column = first + 1; column < sheet.width(row); ++column) {
      const std::string_view text = sheet.cell(row, column);
      if (titles.contains(text) || (++compared < 100 && stems.contains(Heading::Of(text).stem)))
        return true;
    }
  }
  return false;
}

}  // namespace steadymatch::formats
