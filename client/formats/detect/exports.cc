#include "steadymatch/client/formats/detect/exports.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "steadymatch/client/formats/sheet/header_row.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// The tags in the first row, which are the same in every language.
bool IsQualtricsBookkeeping(std::string_view tag) {
  constexpr auto kTags = std::to_array<std::string_view>(
      {"Status", "IPAddress", "Progress", "Duration (in seconds)", "Finished", "LocationLatitude",
       "LocationLongitude", "LocationAccuracy", "DistributionChannel", "UserLanguage", "V2", "V6",
       "V7", "V10"});
  // The order in which the items were shown looks just like a ranking.
  return std::ranges::count(kTags, tag) > 0 || tag.find("_DO") != std::string_view::npos ||
         tag.ends_with("_TEXT") || tag.starts_with("Q_");
}

void AdaptToQualtrics(Sheet& sheet, TablePlan& plan) {
  const std::vector<int> unused = sheet.Unused();
  std::optional<int> status;
  int first_question = 0;
  for (int column = 0; column < sheet.width(); ++column) {
    const std::string_view tag = sheet.cell(0, column);
    if (tag == "Status") status = column;
    if (tag == "ResponseId" || tag == "RecipientEmail" || tag == "UserLanguage" || tag == "V10") {
      first_question = column + 1;
    }
    if (IsQualtricsBookkeeping(tag) && std::ranges::binary_search(unused, column) &&
        !sheet.heading(column).Has(kNameWord | kEmailWord)) {
      sheet.SetAside(column);
    }
  }
  sheet.DropRows([&](int row) { return row == 2 && sheet.cell(row, 0).starts_with('{'); },
                 "Qualtrics' tags");
  // The codes are those of a numeric export.
  constexpr auto kNoResponses = std::to_array<std::string_view>(
      {"Survey Preview", "Survey Test", "Spam", "1", "2", "8", "9"});
  sheet.DropRows(
      [&](int row) {
        return status && std::ranges::count(kNoResponses, sheet.cell(row, *status)) > 0;
      },
      "a preview or spam");
  const std::optional<IdColumn> name = FindPersonName(sheet);
  sheet.DropRows(
      [&](int row) {
        return sheet.width(row) <= first_question && (!name || name->Read(sheet, row).empty());
      },
      "no answers");
  // Only a rank-order question makes everybody use each number once.
  plan.clues.favours_ranks = true;
}

// "Kiln - Text", or "Kiln- Texte" in a translation.
std::optional<std::string_view> SuffixAfter(std::string_view title, std::string_view choice) {
  if (choice.empty() || !title.starts_with(choice)) return std::nullopt;
  const std::string_view rest = Trim(title.substr(choice.size()));
  return rest.starts_with('-') ? std::optional(Trim(rest.substr(1))) : std::nullopt;
}

// Each choice has a column of numbers, one of their labels, and mostly one of the allocation. In
// every strategy higher is better, and 0 is never allocated.
std::vector<int> AdaptToFairAllocation(Sheet& sheet, TablePlan& plan) {
  constexpr auto kTextSuffixes =
      std::to_array<std::string_view>({"Text", "Texte", "Texto", "Testo", "Tekst", "Metin"});
  std::vector<int> choices;
  for (int column = 0; column + 1 < sheet.width(); ++column) {
    const std::optional<std::string_view> suffix =
        SuffixAfter(sheet.title(column + 1), sheet.title(column));
    if (!suffix || std::ranges::count(kTextSuffixes, *suffix) == 0) continue;
    if (sheet.IsNumeric(column) || sheet.Sample(column).empty()) choices.push_back(column);
  }
  if (choices.size() < 2) return {};
  for (const int choice : choices) {
    sheet.SetAside(choice + 1);
    if (SuffixAfter(sheet.title(choice + 2), sheet.title(choice))) sheet.SetAside(choice + 2);
  }
  sheet.DropRows(
      [&](int row) {
        return row == sheet.header_row() + 1 && sheet.table().FirstFilled(row) >= choices[0];
      },
      "the groups of the choices");
  plan.clues.known = Values::kScores;
  plan.unacceptable = "0";
  return choices;
}

}  // namespace

std::vector<int> AdaptToExport(Sheet& sheet, TablePlan& plan) {
  if (!sheet.has_header()) return {};
  if (!IsQualtricsExport(sheet.table())) return AdaptToFairAllocation(sheet, plan);
  AdaptToQualtrics(sheet, plan);
  return {};
}

}  // namespace steadymatch::formats
