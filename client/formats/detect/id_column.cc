#include "steadymatch/client/formats/detect/id_column.h"

#include <algorithm>
#include <functional>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

bool IsFirstName(const Heading& heading) { return heading.ordinal == 1 && heading.Has(kNameWord); }

// How likely a column with this heading holds the ids; 0 if only its position speaks for it.
int IdLikelihood(const Heading& heading, Role role) {
  if (heading.Has(kTimeWord | kRemarkWord)) return -1;
  if (IsFirstName(heading)) return 3;
  const bool exact = heading.Names(role, true) || heading.IsOnly(kLabelWords);
  if (!exact)
    return heading.Has(kIdWord | kNameWord | kEmailWord) && heading.role != Opposite(role) ? 1 : 0;
  if (heading.Has(kEmailWord | kSurnameWord)) return 2;
  if (heading.Has(kNameWord)) return 4;
  if (!heading.role) return heading.Has(kIdWord) ? 5 : 1;
  return heading.Has(kIdWord | kNumberWord) ? 7 : 6;
}

size_t CountFitting(const Sheet& sheet, int column, const NameSet& names) {
  absl::flat_hash_set<std::string_view> fitting;
  for (const int row : sheet.rows()) {
    if (names.contains(sheet.cell(row, column))) fitting.insert(sheet.cell(row, column));
  }
  return fitting.size();
}

}  // namespace

std::string IdColumn::Read(const Sheet& sheet, int row) const {
  std::string id(sheet.cell(row, column));
  if (surname) id = CleanName(id.append(" ").append(sheet.cell(row, *surname)));
  return id;
}

std::string IdColumn::Label(const Sheet& sheet) const {
  return sheet.Label(column) + (surname ? " and " + sheet.Label(*surname) : "");
}

std::optional<IdColumn> TakeIdColumn(Sheet& sheet, Role role, const NameSet& names) {
  std::vector<int> columns = sheet.Unused();
  if (columns.empty()) return std::nullopt;
  const int leftmost = columns[0];
  const auto likelihood = [&](int column) { return IdLikelihood(sheet.heading(column), role); };
  // Other columns without a telling heading may be a matrix's.
  std::erase_if(columns, [&](int column) {
    return column != leftmost && likelihood(column) < 2 && sheet.IsNumeric(column);
  });
  std::ranges::stable_sort(columns, std::greater(), likelihood);
  IdColumn id{columns[0]};
  if (!names.empty() && columns.size() > 1) {
    size_t to_beat = 2 * CountFitting(sheet, id.column, names);
    for (const int column : columns) {
      const size_t count = CountFitting(sheet, column, names);
      if (count <= to_beat) continue;
      id.column = column;
      to_beat = count;
    }
  }
  sheet.Use(id.column);
  if (IsFirstName(sheet.heading(id.column)) && CountFitting(sheet, id.column, names) == 0) {
    id.surname = sheet.Take(
        [](const Heading& heading) {
          return heading.Has(kSurnameWord) && heading.IsOnly(kLabelWords);
        },
        "keep one");
  }
  return id;
}

}  // namespace steadymatch::formats
