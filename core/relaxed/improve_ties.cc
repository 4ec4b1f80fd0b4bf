#include "steadymatch/core/relaxed/improve_ties.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/graph/assignment.h"
#include "steadymatch/core/relaxed/pairing.h"
#include "steadymatch/core/stable/deferred_acceptance.h"

namespace steadymatch {
namespace {

constexpr int32_t kNoRank = std::numeric_limits<int32_t>::max();

int32_t RankOfPlace(const Market& market, Entry entry) {
  return entry == kUnplaced ? kNoRank : market.applicants().rank[entry];
}

int32_t RankAtProgram(const Market& market, Entry entry) {
  return market.programs().rank[market.applicants().links[entry].mirror];
}

// Each program's rank for the best applicant who strictly prefers it to her place, or kNoRank.
std::vector<int32_t> BestEnviousRanks(const Market& market, const Matching& matching) {
  const Side& applicants = market.applicants();
  std::vector<int32_t> best(market.programs().size(), kNoRank);
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (applicants.capacity[applicant] == 0) continue;
    const int32_t present = RankOfPlace(market, matching[applicant]);
    for (Entry entry = applicants.begin[applicant];
         entry < applicants.acceptable_end[applicant] && applicants.rank[entry] < present;
         ++entry) {
      int32_t& rank = best[market.ProgramOf(entry)];
      rank = std::min(rank, RankAtProgram(market, entry));
    }
  }
  return best;
}

// Smaller numbers take the auction fewer rounds.
Cost CommonDivisor(const Side& side) {
  Cost divisor = kCostUnit;
  for (const Cost cost : side.cost) divisor = std::gcd(divisor, cost % divisor);
  for (const Cost cost : side.unmatched_cost) divisor = std::gcd(divisor, cost % divisor);
  return divisor;
}

// The matchings that leave no applicant worse off and let no pair block strictly.
Pairing Improvements(const Market& market, const Matching& matching) {
  const Side& applicants = market.applicants();
  const std::vector<int32_t> envious = BestEnviousRanks(market, matching);
  const Cost unit = CommonDivisor(applicants);
  // A reward outweighs the costs along any chain. One is paid for each placement, one more if the
  // applicant must stay placed, and one more if the program must stay full. All three can be had at
  // once, as augmenting `matching` to the largest size unplaces nobody and empties no seat.
  const AssignmentCost reward =
      AssignmentCost{LargestCost(applicants) / unit + 1} * (market.programs().size() + 1);
  Pairing pairing(market);
  pairing.problem.capacities = market.programs().capacity;
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    const int32_t present = RankOfPlace(market, matching[applicant]);
    for (Entry entry = applicants.begin[applicant];
         applicants.capacity[applicant] > 0 && entry < applicants.acceptable_end[applicant] &&
         applicants.rank[entry] <= present;
         ++entry) {
      const int32_t cut_off = envious[market.ProgramOf(entry)];
      if (RankAtProgram(market, entry) > cut_off) continue;
      const int rewards = 1 + (present != kNoRank ? 1 : 0) + (cut_off != kNoRank ? 1 : 0);
      pairing.Add(market, entry,
                  (applicants.cost[entry] - applicants.unmatched_cost[applicant]) / unit -
                      rewards * reward);
    }
    pairing.problem.EndRow();
  }
  return pairing;
}

// The number unplaced, then the applicants' cost.
std::pair<int32_t, Int128> Shortfall(const Market& market, const Matching& matching) {
  std::pair<int32_t, Int128> shortfall;
  for (Agent applicant = 0; applicant < market.applicants().size(); ++applicant) {
    if (matching[applicant] == kUnplaced) ++shortfall.first;
    shortfall.second += market.ApplicantCost(applicant, matching[applicant]);
  }
  return shortfall;
}

}  // namespace

absl::StatusOr<Market> ImproveTies(const Market& market, Work& work) {
  work.BeginStage("Improving the ties");
  Matching matching = ApplicantOptimal(market);
  while (true) {
    const Pairing pairing = Improvements(market, matching);
    ASSIGN_OR_RETURN(const Assignment assignment, SolveAssignment(pairing.problem, work));
    Matching next = pairing.MatchingOf(assignment);
    if (Shortfall(market, next) >= Shortfall(market, matching)) break;
    matching = std::move(next);
    work.Advance();
  }
  return market.WithTiesFavouring(matching);
}

}  // namespace steadymatch
