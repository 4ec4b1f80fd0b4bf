#include "steadymatch/client/formats/detect/contest.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/lists/table_lists.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// Misspelt names and repeated choices cost a right reading less than this.
constexpr double kRefutingMargin = 0.25;

struct Trial {
  Contestant contestant;
  double fit = 0;           // From 0 to 1.
  double repeat_share = 0;  // Of the entries, those that their list already has.
  std::string lists;        // Equal for readings that come to the same.
};

double Ratio(int64_t part, int64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

Trial Try(Contestant contestant) {
  const Reading& reading = contestant.survey->reading();
  const TablePlan& plan = contestant.proposal.plan;
  Lists lists;
  Sheet excerpt = contestant.survey->sheet().ExcerptFor(lists.findings);
  ReadTableLists(excerpt, plan, reading, lists);

  Trial trial;
  int64_t entries = 0;
  int64_t known = 0;
  int64_t repeats = 0;
  std::vector<std::string_view> ids;
  for (const ListOwner& agent : lists.agents) {
    ids.push_back(agent.id);
    absl::StrAppend(&trial.lists, "\n", agent.id);
    absl::flat_hash_set<int> seen;
    for (const ListItem& entry : agent.entries) {
      const std::string& name = lists.names[entry.name];
      if (IsPlaceholder(name)) continue;
      ++entries;
      known += reading.other_names.contains(name);
      repeats += !seen.insert(entry.name).second;
      absl::StrAppend(&trial.lists, "\t", name);
    }
    // Equal numbers under other headings may mean the opposite.
    if (lists.has_numbers && seen.size() > 1) {
      absl::StrAppend(&trial.lists, "\t", static_cast<int>(plan.layout), " ", plan.columns[0]);
    }
  }
  trial.repeat_share = Ratio(repeats, entries);
  double fit = reading.other_names.empty() ? 1 : Ratio(known, entries);
  if (!reading.own_names.empty()) fit = (fit + reading.own_names.Share(ids)) / 2;
  const absl::flat_hash_set<std::string_view> distinct(ids.begin(), ids.end());
  trial.fit = fit * (1 - trial.repeat_share) * Ratio(std::ssize(distinct), std::ssize(ids));
  trial.contestant = std::move(contestant);
  return trial;
}

// A list that names a program twice is a slip. Many such are a sign of a wrong column.
void DoubtRepeats(Trial& trial) {
  Proposal& proposal = trial.contestant.proposal;
  const Survey& survey = *trial.contestant.survey;
  const Sheet& sheet = survey.sheet();
  const bool is_long = proposal.plan.layout == Layout::kLong;
  if (trial.repeat_share < 0.1 || !proposal.doubt.empty() || !sheet.has_header() ||
      proposal.plan.layout == Layout::kList || !proposal.plan.names.empty()) {
    return;
  }
  const Role role = survey.reading().role;
  if (is_long && !survey.given_id() && !sheet.heading(proposal.plan.id.first()).IsFamiliar()) {
    proposal.doubt = absl::StrCat("many pairs come twice; does ", proposal.plan.id.Label(sheet),
                                  " tell the ", NameOf(role), "s apart?");
    for (const int column : sheet.Unused()) {
      if (column == proposal.plan.partner) continue;
      proposal.alternatives.push_back(Remedy::OfIdColumn(role, sheet.FlagValue(column)));
    }
  } else if (!is_long && proposal.support < Support::kHeadings &&
             survey.layout() == Layout::kDetect &&
             sheet.heading(proposal.plan.columns[0]).ordinal < 0) {
    proposal.doubt = "many rows have a name twice; are all of " +
                     sheet.Labels(proposal.plan.columns) + " choices?";
    for (const int column : {proposal.plan.columns.front(), proposal.plan.columns.back()}) {
      proposal.alternatives.push_back(Remedy::OfIgnoredColumns(role, {sheet.FlagValue(column)}));
    }
  }
}

std::vector<Trial> TryAll(std::deque<Survey>& surveys, Support least_of_lists) {
  std::vector<Trial> trials;
  for (Survey& survey : surveys) {
    if (!survey.findings().faults.empty() || survey.sheet().rows().empty()) continue;
    std::array by_layout = {ProposeLong(survey), ProposeWide(survey),
                            ProposeList(survey, least_of_lists), ProposeMatrix(survey)};
    for (Proposals& proposals : by_layout) {
      for (Proposal& proposal : proposals) {
        if (survey.is_unsure() && proposal.support < Support::kFlags)
          proposal.support = Support::kShape;
        trials.push_back(Try({&survey, std::move(proposal)}));
      }
    }
  }
  return trials;
}

Support SupportOfTrial(const Trial& trial) { return trial.contestant.proposal.support; }

// Of those that no far better fit refutes, the ones with the strongest support.
std::vector<Trial> KeepBest(std::vector<Trial> trials) {
  if (trials.empty()) return trials;
  const auto keep_strongest = [&] {
    const Support strongest = SupportOfTrial(*std::ranges::max_element(trials, {}, SupportOfTrial));
    std::erase_if(trials, [&](const Trial& trial) { return SupportOfTrial(trial) < strongest; });
  };
  // What the flags say is never overruled.
  if (std::ranges::count(trials, Support::kFlags, SupportOfTrial) > 0) keep_strongest();
  const double best_fit = std::ranges::max_element(trials, {}, &Trial::fit)->fit;
  std::erase_if(trials, [&](const Trial& trial) { return trial.fit < best_fit - kRefutingMargin; });
  keep_strongest();
  return trials;
}

// Even one that fits perfectly could neither refute this trial nor draw level with it.
bool BeatsAnyReadingByShape(const Trial& trial) {
  return SupportOfTrial(trial) > Support::kShape && trial.fit >= 1 - kRefutingMargin;
}

Layout LayoutFlagOf(const Contestant& contestant) {
  const bool is_turned = contestant.survey->sheet().table().is_turned();
  return is_turned ? Layout::kVertical : contestant.proposal.plan.layout;
}

}  // namespace

std::vector<Contestant> HoldContest(std::deque<Survey>& surveys) {
  // Each column may be a list by its shape, so those are tried only where they could matter.
  std::vector<Trial> trials = KeepBest(TryAll(surveys, Support::kCells));
  if (trials.empty() || !std::ranges::all_of(trials, BeatsAnyReadingByShape))
    trials = KeepBest(TryAll(surveys, Support::kShape));

  std::vector<Contestant> winners;
  absl::flat_hash_set<std::string> seen;
  for (Trial& trial : trials) {
    DoubtRepeats(trial);
    if (seen.insert(trial.lists).second) winners.push_back(std::move(trial.contestant));
  }
  return winners;
}

Remedy FlagsFor(const Contestant& contestant, const std::vector<Contestant>& rivals) {
  const Proposal& proposal = contestant.proposal;
  const Role role = contestant.survey->reading().role;
  const Layout layout = LayoutFlagOf(contestant);
  const auto alike = static_cast<size_t>(std::ranges::count(rivals, layout, LayoutFlagOf));
  Remedy of_layout = Remedy::OfLayout(role, layout);
  const bool needs_layout =
      layout == Layout::kHeaderless || layout == Layout::kVertical ||
      contestant.survey->look(proposal.plan.columns.empty() ? 0 : proposal.plan.columns[0])
          .is_numeric;
  if (proposal.plan.columns.empty() ||
      (alike == 1 && (rivals.size() > 1 || layout == Layout::kHeaderless))) {
    return of_layout;
  }
  if (proposal.group > 0 && role == Role::kApplicant && alike > 1) {
    return Remedy::OfChoiceGroup(proposal.group);
  }
  const Remedy of_columns =
      Remedy::OfColumns(role, contestant.survey->sheet().FlagValues(proposal.plan.columns));
  return needs_layout && layout != Layout::kLong ? of_layout.Then(of_columns) : of_columns;
}

std::string Describe(const Contestant& contestant) {
  const Sheet& sheet = contestant.survey->sheet();
  const TablePlan& plan = contestant.proposal.plan;
  const std::string role = NameOf(contestant.survey->reading().role);
  if (sheet.table().is_turned()) return "a list down each column";
  if (plan.layout == Layout::kHeaderless) return "lists without a header";
  if (plan.layout == Layout::kTransposed) return "a matrix with a column for each " + role;
  if (plan.columns.empty()) return "a row for each pair";
  const std::string first = sheet.Label(plan.columns[0]);
  if (plan.layout == Layout::kLong) return "pairs ordered by " + first;
  if (plan.layout == Layout::kMatrix) return "a matrix from " + first + " on";
  return plan.layout == Layout::kList ? "lists under " + first : "choices from " + first + " on";
}

}  // namespace steadymatch::formats
