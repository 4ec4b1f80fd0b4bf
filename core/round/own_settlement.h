// A matching that was made elsewhere, or for an earlier version of the market, may run other
// programs than the market's settlement does, and revert other seats. Many settlements are valid,
// and a later round undoes none, so the matching's own stands.

#ifndef STEADYMATCH_CORE_ROUND_OWN_SETTLEMENT_H_
#define STEADYMATCH_CORE_ROUND_OWN_SETTLEMENT_H_

#include <vector>

#include "steadymatch/core/round/audit.h"

namespace steadymatch {

// All programs, each before the one that it reverts to.
std::vector<Agent> GiversFirst(const Rules& rules);

// What to make of an open program that has a minimum size and no applicants.
enum class EmptyProgram {
  kIsOpen,
  // Unless it would get its minimum from applicants whom no other program needs for its own.
  kIsClosedForCause,
  kIsClosed,
};

// The capacities under the matching's own settlement, where they are not the round's. A capacity
// that the round has changed stays. `allowed` has the extra seats that programs may hold. REQUIRES
// feasible pairs.
SeatsByProgram CapacitiesOfOwnSettlement(const Round& round, const Matching& matching,
                                         const SeatsByProgram& allowed, EmptyProgram empty_program);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_OWN_SETTLEMENT_H_
