// Gale and Shapley's deferred acceptance, with capacities. Linear in the list entries.

#ifndef STEADYMATCH_CORE_STABLE_DEFERRED_ACCEPTANCE_H_
#define STEADYMATCH_CORE_STABLE_DEFERRED_ACCEPTANCE_H_

#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/engagements.h"

namespace steadymatch {

// The stable matching that every member of the proposing side likes best.
Engagements DeferredAcceptance(const Market& market, Role proposers,
                               const Departures& departures = {});

inline Matching ApplicantOptimal(const Market& market) {
  return DeferredAcceptance(market, Role::kApplicant).ToMatching();
}

inline Matching ProgramOptimal(const Market& market) {
  return DeferredAcceptance(market, Role::kProgram).ToMatching();
}

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_DEFERRED_ACCEPTANCE_H_
