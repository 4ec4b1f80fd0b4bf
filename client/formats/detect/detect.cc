#include "steadymatch/client/formats/detect/detect.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "steadymatch/client/formats/detect/capacity_columns.h"
#include "steadymatch/client/formats/detect/contest.h"
#include "steadymatch/client/formats/detect/leftovers.h"
#include "steadymatch/client/formats/detect/repeated_answers.h"
#include "steadymatch/client/formats/detect/views.h"
#include "steadymatch/client/formats/lists/other_columns.h"
#include "steadymatch/client/formats/lists/table_lists.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// Programs need no lists. This is the last resort, so that lists are never passed over for it.
std::optional<Contestant> ProposeIdsAlone(std::deque<Survey>& surveys) {
  for (Survey& survey : surveys) {
    const bool may_be_data = survey.is_unsure() && survey.sheet().has_header();
    if (survey.reading().role != Role::kProgram || may_be_data ||
        !survey.findings().faults.empty() || !survey.given_columns().empty() ||
        survey.sheet().rows().empty() ||
        (!survey.Allows(Layout::kIds) && survey.reading().side().layout != Layout::kHeaderless)) {
      continue;
    }
    if (std::optional<Proposal> proposal = Propose(survey, Layout::kIds, {}, Support::kShape)) {
      return Contestant{&survey, *std::move(proposal)};
    }
  }
  return std::nullopt;
}

void ReportDoubt(const std::vector<Contestant>& winners) {
  constexpr size_t kMostNamed = 3;
  const Contestant& first = winners[0];
  std::vector<Remedy> cures;
  std::vector<std::string> readings;
  for (const Contestant& winner : winners) {
    cures.push_back(FlagsFor(winner, winners));
    if (readings.size() < kMostNamed) readings.push_back(Describe(winner));
  }
  cures.insert(cures.end(), first.proposal.alternatives.begin(), first.proposal.alternatives.end());
  if (winners.size() == 1) return first.survey->sheet().AddHeaderFault(first.proposal.doubt, cures);
  first.survey->sheet().AddHeaderFault(
      absl::StrCat("the table can be read in ", winners.size(), " ways: as ",
                   absl::StrJoin(readings, ", or as "),
                   winners.size() > kMostNamed ? ", and so on" : ""),
      cures);
}

void UseColumns(Sheet& sheet, const Proposal& proposal) {
  for (const int column : proposal.dismissed) sheet.SetAside(column);
  for (const int column : proposal.plan.id.parts) sheet.Use(column);
  for (const int column : proposal.plan.columns) sheet.Use(column);
  if (proposal.plan.partner) sheet.Use(*proposal.plan.partner);
}

// Where ids repeat or are missing, another column may hold the right ones, alone or with these.
void SuggestOtherIds(Sheet& sheet, const IdColumn& id, Role role) {
  constexpr int kMostSuggested = 2;
  if (id.parts.size() != 1) return;
  if (sheet.BlankCount(id.first()) == 0 && !sheet.HasRepeats(id.first())) return;
  if (2L * sheet.DistinctCount(id.first()) <= std::ssize(sheet.rows())) {
    sheet.findings().causes.push_back(
        absl::StrCat(sheet.Label(id.first()), " in ", sheet.source().name,
                     " probably does not hold the ", NameOf(role), "s' ids"));
  }
  int suggested = 0;
  for (const int column : sheet.Unused()) {
    if (sheet.heading(column).Has(kTimeWord | kRemarkWord) || sheet.IsTime(column)) continue;
    const bool is_unique = !sheet.HasRepeats(column);
    if ((!is_unique && column != id.first() + 1) || ++suggested > kMostSuggested) continue;
    const IdColumn other = is_unique ? IdColumn{{column}} : IdColumn{{id.first(), column}};
    sheet.findings().Suggest(Remedy::OfIdColumn(role, other.FlagValue(sheet)));
  }
}

// Columns of a matrix that are not names may be other facts.
void SuggestIgnoringStrangers(Sheet& sheet, const TablePlan& plan, const Reading& reading) {
  if (plan.layout != Layout::kMatrix || reading.other_names.empty()) return;
  std::vector<int> strangers;
  for (size_t i = 0; i < plan.names.size(); ++i) {
    const std::string_view name = plan.names[i];
    if (!reading.other_names.contains(name) && !reading.other_names.HasNear(name)) {
      strangers.push_back(plan.columns[i]);
    }
    if (strangers.size() > 20) return;
  }
  if (strangers.empty() || strangers.size() == plan.columns.size()) return;
  sheet.findings().Suggest(Remedy::OfIgnoredColumns(reading.role, sheet.FlagValues(strangers)));
}

Lists ReadWinner(Survey& survey, const Proposal& proposal) {
  Sheet& sheet = survey.sheet();
  const Reading& reading = survey.reading();
  TablePlan plan = proposal.plan;
  UseColumns(sheet, proposal);
  const bool has_row_for_each = plan.layout != Layout::kLong && plan.layout != Layout::kTransposed;
  if (reading.role == Role::kProgram && has_row_for_each) {
    if (!plan.capacity && reading.options.capacities_path.empty())
      plan.capacity = TakeForeignCapacities(sheet);
    CheckCapacityColumns(sheet, plan.capacity, reading.options);
  }
  CheckLeftovers(survey, proposal);
  if (has_row_for_each && reading.role == Role::kApplicant)
    SettleRepeatedAnswers(sheet, plan.id, reading);
  if (has_row_for_each) SuggestOtherIds(sheet, plan.id, reading.role);
  SuggestIgnoringStrangers(sheet, plan, reading);
  if (reading.role == Role::kProgram && plan.layout == Layout::kList &&
      proposal.support == Support::kShape) {
    sheet.findings().Suggest(Remedy::OfLayout(Role::kProgram, Layout::kIds));
  }

  Lists lists(sheet.source());
  const std::string summary = ReadTableLists(sheet, plan, reading, lists);
  sheet.findings().Append(lists.findings);
  sheet.Finish(summary);
  KeepOtherColumns(sheet, plan, lists);
  lists.findings = sheet.findings();
  return lists;
}

// The lists are only evidence, so the faults in their cells do not count.
Lists ReadInDoubt(const std::vector<Contestant>& winners) {
  ReportDoubt(winners);
  Survey& survey = *winners[0].survey;
  Lists lists(survey.sheet().source());
  Sheet sheet = survey.sheet().CopyFor(lists.findings);
  ReadTableLists(sheet, winners[0].proposal.plan, survey.reading(), lists);
  lists.findings = survey.findings();
  lists.unreadable = true;
  return lists;
}

Lists ReadNothing(Survey& survey) {
  Sheet& sheet = survey.sheet();
  if (!sheet.table().flaws().empty()) {
    const Table::Flaw& flaw = sheet.table().flaws()[0];
    sheet.AddFault(flaw.row, flaw.column, flaw.description);
  }
  if (sheet.rows().empty()) sheet.AddHeaderFault("there are no rows below this header");
  if (survey.findings().faults.empty()) ReportNoPreferences(survey);
  Lists lists(sheet.source());
  lists.findings = survey.findings();
  lists.unreadable = true;
  return lists;
}

}  // namespace

Lists DetectAndRead(const Table& table, const Reading& reading) {
  Views views(table, reading);
  const std::vector<Contestant> winners = HoldContest(views.surveys());
  if (winners.empty()) {
    const std::optional<Contestant> ids = ProposeIdsAlone(views.surveys());
    return ids ? ReadWinner(*ids->survey, ids->proposal) : ReadNothing(views.surveys().front());
  }
  if (winners.size() > 1 || !winners[0].proposal.doubt.empty()) return ReadInDoubt(winners);
  return ReadWinner(*winners[0].survey, winners[0].proposal);
}

}  // namespace steadymatch::formats
