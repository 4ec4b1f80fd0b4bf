// The first step of Market::Create: one side's lists checked and in numbers, but still as they were
// submitted, one-sided entries included.

#ifndef STEADYMATCH_CORE_MARKET_SUBMITTED_LISTS_H_
#define STEADYMATCH_CORE_MARKET_SUBMITTED_LISTS_H_

#include <map>
#include <span>
#include <vector>

#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/core/market/roster.h"
#include "steadymatch/core/market/side.h"

namespace steadymatch {

struct SubmittedLists {
  Agent size() const { return static_cast<Agent>(capacity.size()); }

  // By agent.
  std::vector<Entry> begin = {0};
  std::vector<int32_t> capacity;
  std::vector<Cost> unmatched_cost;
  std::map<Agent, int32_t> max_extra_seats;  // Of those that have a bound.

  // By entry.
  std::vector<Agent> partner;
  std::vector<Cost> cost;
  std::vector<int32_t> rank;  // As in Side. Empty if it follows from the costs.
};

// Calls `visit` with each of an agent's entries and its rank.
template <typename Visit>
void ForEachRanked(const SubmittedLists& lists, Agent agent, Visit visit) {
  int32_t rank = 0;
  for (Entry entry = lists.begin[agent]; entry < lists.begin[agent + 1]; ++entry) {
    if (!lists.rank.empty()) {
      rank = lists.rank[entry];
    } else if (rank == 0 || lists.cost[entry] != lists.cost[entry - 1]) {
      ++rank;
    }
    visit(entry, rank);
  }
}

// The result is of use only if nothing was added to `faults`.
SubmittedLists ReadLists(Role role, const AgentSource& agents, const Roster& own,
                         const Roster& others, Faults& faults);
inline SubmittedLists ReadLists(Role role, std::span<const AgentSpec> agents, const Roster& own,
                                const Roster& others, Faults& faults) {
  return ReadLists(role, AgentSpecs(agents), own, others, faults);
}

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_SUBMITTED_LISTS_H_
