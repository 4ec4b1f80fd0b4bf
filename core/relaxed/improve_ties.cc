#include "steadymatch/core/relaxed/improve_ties.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/base/macros.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/graph/assignment.h"
#include "steadymatch/core/relaxed/pairing.h"
#include "steadymatch/core/round/audit.h"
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

// Folds three aims into one cost: rewards, then the applicants' cost, then the programs' ranks. Two
// matchings differ by chains that each pass a program at most once, and each aim outweighs whatever
// the later ones can change along a chain.
class Aims {
 public:
  explicit Aims(const Market& market) : market_(market), unit_(CommonDivisor(market.applicants())) {
    const AssignmentCost chain = market.programs().size() + 1;
    reward_ = (LargestCost(market.applicants()) / unit_ + 1) * chain;
    int32_t largest_rank = 1;
    for (const int32_t rank : market.programs().rank) largest_rank = std::max(largest_rank, rank);
    // The last aim is given up if its digits do not fit.
    const int bits = AssignmentCostBits(market.applicants().size());
    if ((4 * reward_ * largest_rank * chain) >> bits == 0) rank_room_ = largest_rank * chain;
  }

  // `rewards` is at most 3.
  AssignmentCost CostOf(Agent applicant, Entry entry, int rewards) const {
    const Side& applicants = market_.applicants();
    const AssignmentCost cost =
        (applicants.cost[entry] - applicants.unmatched_cost[applicant]) / unit_ - rewards * reward_;
    return rank_room_ == 0 ? cost : cost * rank_room_ + RankAtProgram(market_, entry);
  }

 private:
  const Market& market_;
  const Cost unit_;
  AssignmentCost reward_ = 0;
  AssignmentCost rank_room_ = 0;
};

// The matchings that leave no applicant worse off and let no pair block strictly.
Pairing Improvements(const Market& market, const Aims& aims, const Matching& matching) {
  const Side& applicants = market.applicants();
  const std::vector<int32_t> envious = BestEnviousRanks(market, matching);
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
      // One for a placement, one if she must stay placed, and one if the program must stay full.
      // The most of each can be had at once: augmenting `matching` unplaces nobody and empties no
      // seat.
      const int rewards = 1 + (present != kNoRank ? 1 : 0) + (cut_off != kNoRank ? 1 : 0);
      pairing.Add(market, entry, aims.CostOf(applicant, entry, rewards));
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
  const Aims aims(market);
  while (true) {
    const Pairing pairing = Improvements(market, aims, matching);
    ASSIGN_OR_RETURN(const Assignment assignment, SolveAssignment(pairing.problem, work));
    Matching next = pairing.MatchingOf(assignment);
    if (Shortfall(market, next) >= Shortfall(market, matching)) break;
    matching = std::move(next);
    ABSL_ASSERT(Audit(Round(market), matching).FindInstabilities().stable());
    work.Advance();
  }
  return market.WithTiesFavouring(matching);
}

}  // namespace steadymatch
