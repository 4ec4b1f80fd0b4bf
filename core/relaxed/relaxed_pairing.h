// The assignment problem that SolveRelaxed solves.

#ifndef STEADYMATCH_CORE_RELAXED_RELAXED_PAIRING_H_
#define STEADYMATCH_CORE_RELAXED_RELAXED_PAIRING_H_

#include "steadymatch/core/relaxed/pairing.h"
#include "steadymatch/core/robust/objective.h"

namespace steadymatch {

// Its costs are the objective's, scaled, less that of the empty matching. The objective's market
// and outlook must outlive it.
Pairing RelaxedPairing(const Objective& objective);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_RELAXED_RELAXED_PAIRING_H_
