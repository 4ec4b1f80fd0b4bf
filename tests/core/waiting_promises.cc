#include "steadymatch/tests/core/waiting_promises.h"

#include <algorithm>
#include <limits>

namespace steadymatch::testing {
namespace {

// Infinite for nobody, and for a partner who is not listed.
double ListedCost(const PlainAgent& agent, Agent partner) {
  const auto listed = std::ranges::find(agent.list, partner);
  return listed == agent.list.end() ? std::numeric_limits<double>::infinity()
                                    : agent.costs[listed - agent.list.begin()];
}

}  // namespace

std::string BrokenPromise(const PlainMarket& market, const Places& published,
                          const Departures& gone, const Places& repaired) {
  const LeaverSet leavers = gone.leavers();
  const auto is_acceptable = [&](Agent applicant, Agent program) {
    const PlainAgent& she = market.applicants[applicant];
    const PlainAgent& it = market.programs[program];
    return ListedCost(she, program) <= she.unmatched_cost &&
           ListedCost(it, applicant) <= it.unmatched_cost;
  };
  const auto prefers = [&](Agent applicant, Agent program, Agent place) {
    const PlainAgent& she = market.applicants[applicant];
    return ListedCost(she, program) < ListedCost(she, place);
  };
  const auto takes_offers = [&](Agent applicant) {
    return !leavers.Include(Role::kApplicant, applicant) &&
           !std::ranges::binary_search(gone.settled, applicant);
  };

  Places kept = published;
  for (Agent applicant = 0; applicant < std::ssize(kept); ++applicant) {
    if (leavers.Include(Role::kApplicant, applicant) ||
        leavers.Include(Role::kProgram, kept[applicant])) {
      kept[applicant] = kNobody;
    }
    const Agent place = repaired[applicant];
    if (place == kept[applicant]) continue;
    if (!takes_offers(applicant)) return "someone who has left or settled is moved";
    if (!prefers(applicant, place, kept[applicant])) return "someone moves without gaining";
    if (!is_acceptable(applicant, place)) return "a new pair is not acceptable";
  }

  for (Agent program = 0; program < std::ssize(market.programs); ++program) {
    const PlainAgent& it = market.programs[program];
    int32_t capacity =
        gone.capacities.contains(program) ? gone.capacities.at(program) : it.capacity;
    if (leavers.Include(Role::kProgram, program)) capacity = 0;
    const int64_t cohort = std::ranges::count(repaired, program);
    double worst_newcomer = -1;
    for (Agent applicant = 0; applicant < std::ssize(kept); ++applicant) {
      if (repaired[applicant] != program || kept[applicant] == program) continue;
      if (cohort > capacity) return "a program admits beyond its capacity";
      worst_newcomer = std::max(worst_newcomer, ListedCost(it, applicant));
    }
    for (Agent applicant = 0; applicant < std::ssize(kept); ++applicant) {
      if (!takes_offers(applicant) || !is_acceptable(applicant, program)) continue;
      if (!prefers(applicant, program, repaired[applicant])) continue;
      if (cohort < capacity) return "someone waits at a program with a free seat";
      if (ListedCost(it, applicant) < worst_newcomer) return "a program passes someone over";
    }
  }
  return "";
}

}  // namespace steadymatch::testing
