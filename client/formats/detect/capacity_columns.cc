#include "steadymatch/client/formats/detect/capacity_columns.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

constexpr char kSupervisorWords[] =
    "supervisor supervisors advisor adviser lecturer tutor teacher professor staff faculty "
    "betreuer";

bool HoldsWholeNumbers(const Sheet& sheet, int column) {
  const auto is_whole = [](std::string_view text) { return IsDigits(CleanName(text)); };
  return ShareOf(sheet.Sample(column), is_whole) >= 0.8;
}

void CheckMissingCapacities(Sheet& sheet) {
  const std::vector<int> columns = sheet.Unused([&](int column) {
    return HoldsWholeNumbers(sheet, column) && !CountsSomethingElse(sheet.heading(column));
  });
  if (columns.empty()) return;
  std::vector<Remedy> cures;
  for (const int column : columns)
    cures.push_back(Remedy::OfCapacityColumn(sheet.FlagValue(column)));
  cures.push_back(Remedy::OfDefaultCapacity(1));
  sheet.AddHeaderFault(
      "no heading says \"capacity\"; are the capacities under " + sheet.Labels(columns) + "?",
      cures);
}

// A supervisor's limit stands in each of her projects' rows, but holds for them together.
void CheckOwnCapacities(Sheet& sheet, int capacity) {
  if (!sheet.heading(capacity).Says(kSupervisorWords)) return;
  for (const int column : sheet.Unused()) {
    if (!sheet.heading(column).Says(kSupervisorWords) || !sheet.HasRepeats(column)) continue;
    return sheet.AddHeaderFault(absl::StrCat(
        sheet.Label(capacity), " limits each ", sheet.Label(column),
        " over several programs, which cannot be kept to; give each program its own seats"));
  }
}

}  // namespace

bool CountsSomethingElse(const Heading& heading) {
  if (heading.starts_with_number_word && heading.words.size() > 1) return false;
  return heading.Has(kLabelWords | kTimeWord | kMinimumWord | kPreferenceWords | kMeritWord) ||
         heading.Says(
             "room floor year semester term credits ects hours level grade phone zip postcode age "
             "fee price");
}

std::optional<int> TakeForeignCapacities(Sheet& sheet) {
  const std::vector<int> columns = sheet.Unused([&](int column) {
    const Heading& heading = sheet.heading(column);
    return heading.Says(
               "plaetze kapazitaet teilnehmerzahl capacite cupo cupos vacantes vagas "
               "capacidade posti capienza plaatsen capaciteit posts") &&
           !heading.Has(kMinimumWord) && HoldsWholeNumbers(sheet, column);
  });
  if (columns.size() != 1) return std::nullopt;
  sheet.Use(columns[0]);
  return columns[0];
}

void CheckCapacityColumns(Sheet& sheet, std::optional<int> capacity, const ImportOptions& options) {
  if (capacity && options.capacity_column.empty()) CheckOwnCapacities(sheet, *capacity);
  if (!capacity && !options.default_capacity && options.capacities_path.empty()) {
    CheckMissingCapacities(sheet);
  }
  for (const int column : sheet.Unused()) {
    const Heading& heading = sheet.heading(column);
    if (!heading.Has(kMinimumWord) || !HoldsWholeNumbers(sheet, column)) continue;
    sheet.findings().Warn(absl::StrCat(sheet.source().name, ": the minimum under ",
                                       sheet.Label(column), " is not kept to"));
  }
}

}  // namespace steadymatch::formats
