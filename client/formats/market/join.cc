#include "steadymatch/client/formats/market/join.h"

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/market/plausibility.h"
#include "steadymatch/client/formats/market/resolve_names.h"
#include "steadymatch/client/formats/market/unlisted.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

constexpr int kMaxRepeatWarnings = 3;

void SortEntries(ListOwner& agent) {
  std::ranges::stable_sort(agent.entries, {}, &ListItem::value);
}

void ListApplicants(const Lists& applicants, Lists& programs, Findings& findings) {
  for (int index = 0; index < std::ssize(applicants.agents); ++index) {
    const ListOwner& applicant = applicants.agents[index];
    const double key = SortKey(applicant.merit.value_or(0), applicants.merit_values);
    for (const ListItem& entry : applicant.entries)
      programs.agents[entry.name].entries.push_back({index, applicant.place, key});
  }
  std::ranges::for_each(programs.agents, SortEntries);
  programs.values = Values::kRanks;
  if (programs.are_ranked_by_caps) return;
  findings.Note(
      !applicants.has_merits
          ? "programs have no lists, so all who apply are tied (--merit-column ranks them)"
          : absl::StrCat("programs have no lists, so they rank those who apply by merit, ",
                         applicants.merit_values == Values::kScores ? "highest" : "lowest",
                         " first"));
}

// Calls `visit(agent, is_returned)` for each agent's index, where is_returned(entry) says whether
// the other lists it too.
template <typename Visit>
void ForEachWithListers(const Lists& lists, const Lists& other, Visit visit) {
  std::vector<std::vector<int>> listers(lists.agents.size());
  for (int index = 0; index < std::ssize(other.agents); ++index) {
    for (const ListItem& entry : other.agents[index].entries) listers[entry.name].push_back(index);
  }
  std::vector<int> last_listed(other.agents.size(), -1);
  for (int index = 0; index < std::ssize(lists.agents); ++index) {
    for (const int lister : listers[index]) last_listed[lister] = index;
    visit(index, [&](const ListItem& entry) { return last_listed[entry.name] == index; });
  }
}

// For each applicant, the programs on her list that list her too.
std::vector<int> CountMutualPairs(const Lists& applicants, const Lists& programs) {
  std::vector<int> counts(applicants.agents.size());
  ForEachWithListers(applicants, programs, [&](int index, auto is_returned) {
    counts[index] =
        static_cast<int>(std::ranges::count_if(applicants.agents[index].entries, is_returned));
  });
  return counts;
}

// Scores are often given for everyone, and the rank among everyone would overstate the cost.
void KeepListedPairs(Lists& lists, const Lists& other, Findings& findings) {
  if (lists.values != Values::kScores) return;
  int64_t dropped = 0;
  ForEachWithListers(lists, other, [&](int index, auto is_returned) {
    dropped += std::erase_if(lists.agents[index].entries,
                             [&](const ListItem& entry) { return !is_returned(entry); });
  });
  if (dropped > 0) {
    findings.Note(absl::StrCat(lists.source.name, ": left out ", Counted(dropped, "score"),
                               " for pairs that the other side does not list"));
  }
}

void WarnOfEmptyLists(const Lists& lists, Role role, Findings& findings) {
  std::vector<std::string> ids;
  for (const ListOwner& agent : lists.agents) {
    if (agent.entries.empty() && !agent.guaranteed && !agent.is_in_couple)
      ids.push_back(Quoted(agent.id));
  }
  if (ids.empty()) return;
  findings.Warn(absl::StrCat(lists.source.name, ": ", Counted(std::ssize(ids), NameOf(role)),
                             " with an empty list: ", Abridged(ids)));
}

}  // namespace

void DropRepeats(Lists& lists, const Lists& other, Findings& findings) {
  std::vector<const ListOwner*> last_lister(other.agents.size());
  int64_t repeats = 0;
  for (ListOwner& agent : lists.agents) {
    SortEntries(agent);
    std::erase_if(agent.entries, [&](const ListItem& entry) {
      if (std::exchange(last_lister[entry.name], &agent) != &agent) return false;
      if (++repeats <= kMaxRepeatWarnings) {
        findings.Warn(absl::StrCat(lists.source.At(entry.place), ": ", Quoted(agent.id), " lists ",
                                   Quoted(other.agents[entry.name].id),
                                   " again; it keeps its first place"));
      }
      return true;
    });
  }
  if (repeats > kMaxRepeatWarnings) {
    findings.Warn(absl::StrCat(lists.source.name, ": ",
                               Counted(repeats - kMaxRepeatWarnings, "more repeated choice")));
  }
}

void MergeCaseVariants(Lists& lists, const Lists& other) {
  if (lists.layout != Layout::kLong) return;
  const absl::flat_hash_set<std::string_view> used(other.names.begin(), other.names.end());
  absl::flat_hash_map<std::string, size_t> indices;
  std::vector<ListOwner> merged;
  std::vector<std::string> variants;
  for (ListOwner& agent : lists.agents) {
    const auto [entry, is_new] = indices.try_emplace(FoldCase(agent.id), merged.size());
    if (is_new || (used.contains(agent.id) && used.contains(merged[entry->second].id))) {
      merged.push_back(std::move(agent));
      continue;
    }
    ListOwner& first = merged[entry->second];
    variants.push_back(Quoted(first.id) + " and " + Quoted(agent.id));
    if (used.contains(agent.id)) first.id = agent.id;
    first.entries.insert(first.entries.end(), agent.entries.begin(), agent.entries.end());
    first.rule_cells.insert(first.rule_cells.end(), agent.rule_cells.begin(),
                            agent.rule_cells.end());
    for (const auto field : {&ListOwner::capacity, &ListOwner::probability, &ListOwner::merit,
                             &ListOwner::max_extra_seats}) {
      if (first.*field && agent.*field && first.*field != agent.*field) {
        lists.AddFault(agent.place, "the rows of " + variants.back() + " disagree");
      }
      if (!(first.*field)) first.*field = agent.*field;
    }
  }
  lists.agents = std::move(merged);
  if (!variants.empty())
    lists.findings.Warn(lists.source.name + ": took as one " + Abridged(variants));
}

void JoinSides(Lists& applicants, Lists& programs, bool accept_unlisted, Findings& findings) {
  ResolveNames(applicants, programs, Role::kProgram, findings);
  ResolveNames(programs, applicants, Role::kApplicant, findings);
  DropRepeats(applicants, programs, findings);
  DropRepeats(programs, applicants, findings);
  if (!findings.faults.empty()) return;
  WarnOfEmptyLists(applicants, Role::kApplicant, findings);
  WarnOfTickedLists(applicants, findings);
  if (programs.layout == Layout::kIds) {
    ListApplicants(applicants, programs, findings);
  } else {
    WarnOfEmptyLists(programs, Role::kProgram, findings);
  }
  if (accept_unlisted) AcceptUnlisted(applicants, programs, findings);
  std::vector<int> mutual_counts = CountMutualPairs(applicants, programs);
  for (size_t i = 0; i < mutual_counts.size(); ++i) {
    if (applicants.agents[i].guaranteed) ++mutual_counts[i];
  }
  CheckMostCanBePlaced(applicants, programs, mutual_counts, findings);
  KeepListedPairs(applicants, programs, findings);
  KeepListedPairs(programs, applicants, findings);
}

void AddAgents(const Lists& applicants, const Lists& programs, v1::Market& market,
               Findings& findings) {
  for (const ListOwner& agent : applicants.agents) {
    v1::Applicant& applicant = *market.add_applicants();
    FillAgent(agent, applicants.values, programs, applicant);
    applicant.set_unlisted_count(static_cast<int>(std::ranges::count_if(
        agent.entries, [&](const ListItem& entry) { return agent.IsUnlisted(entry); })));
  }
  int64_t seats = 0;
  for (const ListOwner& agent : programs.agents) {
    v1::Program& program = *market.add_programs();
    FillAgent(agent, programs.values, applicants, program);
    if (agent.capacity) program.set_capacity(static_cast<int>(*agent.capacity));
    if (agent.max_extra_seats)
      program.set_max_extra_seats(static_cast<int>(*agent.max_extra_seats));
    seats += agent.capacity ? program.capacity() : 1;
  }
  const std::vector<int> counts = CountMutualPairs(applicants, programs);
  const int64_t pairs = std::accumulate(counts.begin(), counts.end(), int64_t{0});
  findings.Note(absl::StrCat("read ", Counted(market.applicants_size(), "applicant"), ", ",
                             Counted(market.programs_size(), "program"), " with ",
                             Counted(seats, "seat"), ", and ", Counted(pairs, "listed pair")));
}

}  // namespace steadymatch::formats
