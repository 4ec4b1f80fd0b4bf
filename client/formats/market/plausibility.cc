#include "steadymatch/client/formats/market/plausibility.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {

void CheckMostCanBePlaced(const Lists& applicants, const Lists& programs,
                          const std::vector<int>& mutual_counts, Findings& findings) {
  const int64_t count = std::ssize(applicants.agents);
  int64_t seats = 0;
  for (const ListOwner& program : programs.agents)
    seats += static_cast<int64_t>(program.capacity.value_or(1));
  const bool has_capacities = !programs.agents.empty() && programs.agents[0].capacity;
  if (!has_capacities && 2 * seats <= count) {
    findings.Warn(absl::StrCat("without capacities there are only ", Counted(seats, "seat"),
                               " for ", Counted(count, "applicant")));
  }
  const int64_t eligible = count - std::ranges::count(mutual_counts, 0);
  const int64_t expected = std::min(count, seats);
  if (seats > 0 && 2 * eligible >= expected) return;
  const bool list_nothing =
      2 * std::ranges::count_if(applicants.agents,
                                [](const ListOwner& agent) { return agent.entries.empty(); }) >
      count;
  const char* const cause = seats == 0     ? "no program has a seat"
                            : list_nothing ? "most list no program"
                                           : "the programs that they list do not list them";
  const std::string sentence =
      absl::StrCat("at most ", std::min(eligible, seats), " of ", Counted(count, "applicant"),
                   " can be placed, as ", cause);
  if (seats > 0 && 10 * eligible > expected) return findings.Warn(sentence);
  std::vector<Remedy> cures;
  if (seats > 0 && list_nothing) cures = {Remedy::AcceptUnlisted()};
  if (seats > 0 && !list_nothing) cures = {Remedy::OfLayout(Role::kProgram, Layout::kIds)};
  findings.Ask(list_nothing ? applicants.source.name : programs.source.name,
               sentence + "; the file is probably not read as it was meant", cures);
}

void WarnOfTickedLists(const Lists& applicants, Findings& findings) {
  constexpr int kTellingCount = 20;
  if (applicants.layout != Layout::kList) return;
  absl::flat_hash_set<std::pair<int, int>> steps;
  int repeated = 0;
  for (const ListOwner& agent : applicants.agents) {
    for (size_t i = 1; i < agent.entries.size(); ++i) {
      const int earlier = agent.entries[i - 1].name;
      const int later = agent.entries[i].name;
      if (steps.contains({later, earlier})) return;
      repeated += !steps.emplace(earlier, later).second;
    }
  }
  if (repeated < kTellingCount) return;
  findings.Warn(
      applicants.source.name +
      ": all lists are in one order, as ticked boxes are; it counts as each applicant's ranking");
}

}  // namespace steadymatch::formats
