// Overbooking: publish for the market that will remain.
//
// Problem: choose extra seats for each program, so that the stable matching for those larger
// capacities needs few moves later. The promise: over fresh seasons, repaired by the waiting list,
// the mean share of programs that end above capacity is at most the risk.
// Method: a candidate's loss is its moves plus a weight times its seats over. An extra offer saves
// at most the chain of moves that one leaver sets off, so the weight is in proportion to that
// chain, and in inverse proportion to the risk. The first candidate has no extra seats, and the
// second comes from cutoffs.h. Each further one corrects an earlier one, program by program, by
// half of the offers that its rehearsal left spare or missing. That mends what cut-offs cannot see:
// ties, and leaving that follows the place. Every candidate is rehearsed on seasons of its own,
// which had no part in making it. Of those that keep the promise with room for their sampling
// error, the least loss wins. Complexity: a handful of rehearsals for each waiting order, and at
// most 17.
//
// Extra seats are open ones, and never raise a shared cap. Nor do they add to the blocking pairs
// that couples may cause.

#ifndef STEADYMATCH_CORE_OVERBOOKING_OVERBOOK_H_
#define STEADYMATCH_CORE_OVERBOOKING_OVERBOOK_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/overbooking/extra_offers.h"
#include "steadymatch/core/round/publication.h"

namespace steadymatch {

// A lower risk, other than 0, would take too many seasons to verify.
inline constexpr double kLeastRisk = 1e-4;

struct OverbookOptions {
  double risk = 0;
  // The order that the later rounds will use. Without it, the promise holds for every order.
  std::optional<WaitingOrder> order;
};

// The orders that the options ask for, less those that cannot differ in this market.
std::vector<WaitingOrder> OrdersToRehearse(const Market& market, const OverbookOptions& options);

// The seasons of each rehearsal: the model's samples, or more if that few could not show the risk.
int32_t SeasonsToRehearse(const Scenarios& leave_model, double risk);

// The applicant-optimal matching for the larger capacities. `plain` is that for the market's own.
absl::StatusOr<Match> Overbook(const Market& market, StableSolver solve, const Match& plain,
                               const OverbookOptions& options, const Scenarios& leave_model,
                               Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_OVERBOOKING_OVERBOOK_H_
