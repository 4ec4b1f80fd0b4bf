#include "steadymatch/client/formats/detect/leftovers.h"

#include <algorithm>
#include <set>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/lists/pair_values.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// Whether a column of ids avoids each row's choices so well that chance cannot be the reason. A
// year group or a rank would often equal one of them.
bool AvoidsChoices(const Sheet& sheet, int column, const std::vector<int>& choices) {
  constexpr double kTellingCount = 8;  // Chance gives none of 8 expected matches once in 3,000.
  absl::flat_hash_map<std::string_view, double> shares;
  for (const int row : sheet.rows()) {
    shares[sheet.cell(row, column)] += 1 / static_cast<double>(sheet.rows().size());
  }
  double expected = 0;
  double found = 0;
  for (const int row : sheet.rows()) {
    for (const int choice : choices) {
      const std::string_view text = sheet.cell(row, choice);
      if (text.empty()) continue;
      expected += shares[text];
      found += text == sheet.cell(row, column) ? 1 : 0;
    }
  }
  return expected >= kTellingCount && found <= expected / 20;
}

void CheckUnusedNames(Survey& survey, const TablePlan& plan) {
  Sheet& sheet = survey.sheet();
  const Role role = survey.reading().role;
  const bool has_choices = plan.layout == Layout::kWide || plan.layout == Layout::kHeaderless;
  std::vector<int> suspects;
  for (const int column : sheet.Unused()) {
    const ColumnLook& look = survey.look(column);
    const Heading& heading = sheet.heading(column);
    const bool has_names = look.is_numeric ? has_choices && look.NumbersFit() &&
                                                 AvoidsChoices(sheet, column, plan.columns)
                                           : look.naming_share >= 0.3;
    if (!has_names) continue;
    const bool is_rare = 10L * look.cell_count < std::min<int64_t>(std::ssize(sheet.rows()), 500);
    if (HeadsFacts(heading) || heading.Has(kRemarkWord) ||
        (is_rare && !heading.Has(kPreferenceWords))) {
      sheet.findings().Warn(
          absl::StrCat(sheet.source().name, ": ", sheet.Label(column), " names ",
                       NameOf(Opposite(role)), "s, but is not read as choices",
                       role == Role::kApplicant && heading.Says("current present assigned")
                           ? "; if it is a guaranteed place, give --guarantee-column"
                           : ""));
    } else {
      suspects.push_back(column);
    }
  }
  if (suspects.empty()) return;
  std::vector<int> all =
      has_choices || plan.layout == Layout::kList ? plan.columns : std::vector<int>();
  for (const int column : suspects) {
    all.insert(std::ranges::find_if(all, [&](int other) { return other > column; }), column);
  }
  std::vector<Remedy> cures = {Remedy::OfColumns(role, sheet.FlagValues(all)),
                               Remedy::OfIgnoredColumns(role, sheet.FlagValues(suspects))};
  const bool is_sparse = 2L * survey.look(suspects[0]).cell_count <= std::ssize(sheet.rows());
  if (role == Role::kApplicant && suspects.size() == 1 && is_sparse &&
      !sheet.heading(suspects[0]).Has(kPreferenceWords)) {
    cures.push_back(Remedy::OfGuaranteeColumn(sheet.FlagValue(suspects[0])));
  }
  sheet.AddHeaderFault(absl::StrCat("there are ", NameOf(Opposite(role)), "s under ",
                                    sheet.Labels(suspects), "; are these choices?"),
                       cures);
}

// Headings such as "Choice 1" lose to a column of known names only if they are as many.
void CheckUnusedChoiceHeadings(Survey& survey, const Proposal& proposal) {
  Sheet& sheet = survey.sheet();
  const TablePlan& plan = proposal.plan;
  if (proposal.support >= Support::kHeadings || plan.partner || !plan.names.empty()) return;
  const std::vector<int> headed = sheet.Unused([&](int column) {
    return sheet.heading(column).IsChoice() && survey.look(column).cell_count > 0;
  });
  if (headed.size() <= plan.columns.size()) return;
  const Role role = survey.reading().role;
  sheet.AddHeaderFault(
      absl::StrCat("the cells under ", sheet.Labels(headed), " are not the ids of ",
                   NameOf(Opposite(role)), "s, such as ", Quoted(sheet.Sample(headed[0]).at(0))),
      {Remedy::OfIgnoredColumns(role, sheet.FlagValues(headed))});
}

// Without a file of the programs, nothing shows which of two rankings is about them.
void CheckUnusedRankings(Survey& survey) {
  Sheet& sheet = survey.sheet();
  const Role role = survey.reading().role;
  const std::vector<int> numbers =
      sheet.Unused([&](int column) { return survey.look(column).is_numeric; });
  if (!survey.reading().other_names.empty() || numbers.size() < 3 || !HoldRankings(sheet, numbers))
    return;
  sheet.AddHeaderFault(
      "there is another ranking under " + sheet.Labels(numbers) + "; which one is meant?",
      {Remedy::OfIgnoredColumns(role, sheet.FlagValues(numbers)),
       Remedy::OfLayout(role, Layout::kMatrix)
           .Then(Remedy::OfColumns(role, sheet.FlagValues(numbers)))});
}

// An id that is a program's name is more likely a first choice.
void CheckIdsAreOwn(Survey& survey, const TablePlan& plan) {
  Sheet& sheet = survey.sheet();
  const Reading& reading = survey.reading();
  const int id = plan.id.first();
  if (survey.given_id() || plan.id.parts.size() != 1 || plan.layout == Layout::kTransposed ||
      !survey.look(id).NamesOthers() || survey.look(id).naming_share < 0.9 ||
      reading.own_names.Share(sheet.Sample(id)) >= 0.5 ||
      sheet.heading(id).Names(reading.role, true) || sheet.heading(id).IsOnly(kLabelWords)) {
    return;
  }
  sheet.AddHeaderFault(absl::StrCat(sheet.Label(id), " names ", NameOf(Opposite(reading.role)),
                                    "s; are these the ", NameOf(reading.role), "s' ids?"),
                       {Remedy::OfIdColumn(reading.role, "none"),
                        Remedy::OfIdColumn(reading.role, sheet.FlagValue(id))});
}

// Whether some of a column's cells say no, and the others yes.
bool HasYesAndNo(const Sheet& sheet, int column) {
  std::set<std::optional<bool>> marks;
  for (const std::string_view text : sheet.Sample(column)) marks.insert(ParseMark(text));
  return marks == std::set<std::optional<bool>>{false, true};
}

void WarnOfUnreadMerit(Survey& survey, const TablePlan& plan) {
  Sheet& sheet = survey.sheet();
  if (!survey.reading().wants_merit || plan.merit) return;
  for (const int column : sheet.Unused()) {
    if (!sheet.heading(column).Has(kMeritWord) || !survey.look(column).is_numeric) continue;
    sheet.findings().Warn(absl::StrCat(sheet.source().name, ": ", sheet.Label(column),
                                       " is not read; if it ranks the applicants, give ",
                                       "--merit-column ", ShellWord(sheet.FlagValue(column))));
  }
}

void WarnOfStatusColumns(Sheet& sheet, const TablePlan& plan) {
  if (plan.probability && !sheet.heading(*plan.probability).Has(kProbabilityWord | kPercentWord) &&
      HasYesAndNo(sheet, *plan.probability)) {
    sheet.findings().Warn(absl::StrCat(
        sheet.source().name, ": every row takes part, and ", sheet.Label(*plan.probability),
        " is read as the probability of leaving later; remove the rows of those who have left"));
  }
  for (const int column : sheet.Unused()) {
    const Heading& heading = sheet.heading(column);
    const bool is_status =
        heading.Has(kLeaveWord) ||
        heading.Says("active inactive eligible cancelled canceled closed offered");
    if (!is_status || !HasYesAndNo(sheet, column)) continue;
    sheet.findings().Warn(absl::StrCat(sheet.source().name,
                                       ": every row takes part, whatever stands under ",
                                       sheet.Label(column)));
  }
}

// The columns with text that also stands in another column, as programs do in a wide table.
std::vector<int> ColumnsThatShareText(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  absl::flat_hash_map<std::string_view, std::set<int>> columns_of;
  for (const int column : sheet.Unused()) {
    for (const std::string_view text : sheet.Sample(column)) {
      if (!survey.look(column).is_numeric && !ParseMark(text)) columns_of[text].insert(column);
    }
  }
  std::set<int> sharing;
  for (const auto& [text, columns] : columns_of) {
    if (columns.size() > 1 && !sheet.IsTime(*columns.begin()))
      sharing.insert(columns.begin(), columns.end());
  }
  return {sharing.begin(), sharing.end()};
}

}  // namespace

void CheckLeftovers(Survey& survey, const Proposal& proposal) {
  const SideOptions& options = survey.reading().side();
  if (survey.given_columns().empty() && options.layout != Layout::kIds) {
    CheckUnusedNames(survey, proposal.plan);
    CheckUnusedChoiceHeadings(survey, proposal);
    CheckUnusedRankings(survey);
  }
  CheckIdsAreOwn(survey, proposal.plan);
  WarnOfUnreadMerit(survey, proposal.plan);
  WarnOfStatusColumns(survey.sheet(), proposal.plan);
  if (options.choice_group > 0 && proposal.group != options.choice_group) {
    survey.sheet().AddHeaderFault(absl::StrCat("--choice-group ", options.choice_group,
                                               " has no effect, as the table has no such group"));
  }
}

void ReportNoPreferences(Survey& survey) {
  Sheet& sheet = survey.sheet();
  const Reading& reading = survey.reading();
  const Role role = reading.role;
  std::vector<Remedy> cures;
  const std::vector<int> sharing = ColumnsThatShareText(survey);
  if (!sharing.empty()) {
    const Remedy columns = Remedy::OfColumns(role, sheet.FlagValues(sharing));
    const std::vector<std::string> words = ScaleWordsIn(sheet, sharing, Unacceptable(""));
    // More columns than words cannot be a list without repeats.
    const bool is_scale = !words.empty() && words.size() < sharing.size();
    cures.push_back(is_scale ? columns.Then(Remedy::OfScale(role, words)) : columns);
  }
  const auto may_hold_lists = [&](int column) {
    const auto has_comma = [](std::string_view text) { return text.find(',') != text.npos; };
    return survey.look(column).has_lists ||
           (reading.other_names.empty() && ShareOf(sheet.Sample(column), has_comma) >= 0.5);
  };
  for (const int column : sheet.Unused(may_hold_lists)) {
    cures.push_back(Remedy::OfColumns(role, {sheet.FlagValue(column)}));
  }
  if (cures.empty() && reading.other_names.empty())
    cures.push_back(Remedy::OfLayout(role, Layout::kHeaderless));
  const char* const cause =
      reading.other_names.empty()
          ? "no heading such as \"Choice 1\" or \"Preferences\", and no file lists the "
          : "no heading such as \"Choice 1\" or \"Preferences\", and no column names the ";
  const std::string under = sheet.Unused().empty() ? "" : " under " + sheet.Labels(sheet.Unused());
  sheet.AddHeaderFault(absl::StrCat("found no preferences", under, ": there is ", cause,
                                    NameOf(Opposite(role)), "s"),
                       cures);
}

}  // namespace steadymatch::formats
