#include "steadymatch/client/formats/detect/capacity_columns.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

bool HeadsNoSize(const Heading& heading) {
  return heading.IsOtherMeasure() ||
         heading.Says("room floor year semester term ects phone zip postcode");
}

bool HoldsWholeNumbers(const Sheet& sheet, int column) {
  const auto is_whole = [](std::string_view text) { return IsDigits(CleanName(text)); };
  return ShareOf(sheet.Sample(column), is_whole) >= 0.6;
}

void CheckMissingCapacities(Sheet& sheet) {
  const std::vector<int> columns = sheet.Unused([&](int column) {
    return HoldsWholeNumbers(sheet, column) && !CountsSomethingElse(sheet.heading(column));
  });
  if (columns.empty()) return;
  std::vector<Remedy> cures;
  std::ranges::transform(sheet.FlagValues(columns), back_inserter(cures), Remedy::OfCapacityColumn);
  cures.push_back(Remedy::OfDefaultCapacity(1));
  sheet.AddHeaderFault(
      "no heading says \"capacity\"; are the capacities under " + sheet.Labels(columns) + "?",
      cures);
}

}  // namespace

bool CountsSomethingElse(const Heading& heading) {
  if (heading.starts_with_number_word && heading.words.size() > 1) return false;
  return heading.Has(kLabelWords | kTimeWord | kMinimumWord | kPreferenceWords | kMeritWord) ||
         HeadsNoSize(heading);
}

std::optional<int> TakeForeignCapacities(Sheet& sheet) {
  const std::vector<int> columns = sheet.Unused([&](int column) {
    const Heading& heading = sheet.heading(column);
    return heading.Says(
               "plaetze kapazitaet teilnehmerzahl capacite cupo cupos vacantes vagas "
               "capacidade posti capienza plaatsen capaciteit posts load workload") &&
           !heading.Has(kMinimumWord) && HoldsWholeNumbers(sheet, column);
  });
  if (columns.size() != 1) return std::nullopt;
  sheet.Use(columns[0]);
  return columns[0];
}

void CheckCapacityColumns(Sheet& sheet, std::optional<int> capacity, const ImportOptions& options) {
  if (capacity && sheet.table().date_columns.contains(*capacity)) {
    sheet.AddHeaderFault("there is a date under " + sheet.Label(*capacity) +
                         "; a spreadsheet may have made one of a range such as 2-3");
  }
  if (!capacity && !options.default_capacity && options.capacities_path.empty()) {
    CheckMissingCapacities(sheet);
  }
  for (const int column : sheet.Unused()) {
    const Heading& heading = sheet.heading(column);
    if (!heading.Has(kMinimumWord) || HeadsNoSize(heading) || !HoldsWholeNumbers(sheet, column)) {
      continue;
    }
    sheet.findings().Warn(
        absl::StrCat(sheet.source().name, ": the minimum under ", sheet.Label(column),
                     " is not read; if it is a minimum size, give --min-size-column"));
  }
}

}  // namespace steadymatch::formats
