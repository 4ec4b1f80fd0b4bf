// Deferred acceptance, with capacities (Gale and Shapley, Amer. Math. Monthly 69(1), 1962).
//
// Problem: find the stable matching that one side, the proposers, likes best.
// Method: each proposer goes down its list. A receiver holds the best proposals that it has had, up
// to its capacity, and rejects the rest. The order of the proposals does not matter, so they are
// made one at a time. Invariant: a receiver only gets choosier, so no proposer need return to one
// that has refused it. Complexity: linear in the list entries.
//
// With ann: [north, south], bob: [north], and one seat at north, which prefers bob: north holds
// ann, gives her up for bob, and she goes on to south.

#ifndef STEADYMATCH_CORE_STABLE_DEFERRED_ACCEPTANCE_H_
#define STEADYMATCH_CORE_STABLE_DEFERRED_ACCEPTANCE_H_

#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/round/round.h"
#include "steadymatch/core/stable/engagements.h"

namespace steadymatch {

// The stable matching that every member of the proposing side likes best. REQUIRES, as all that
// rests on the lattice, a market without reserves or shared caps; core/mechanism takes any.
Engagements DeferredAcceptance(const Round& round, Role proposers);

inline Engagements DeferredAcceptance(const Market& market, Role proposers,
                                      const Departures& departures = {}) {
  return DeferredAcceptance(Round(market, departures), proposers);
}

inline Matching ApplicantOptimal(const Market& market) {
  return DeferredAcceptance(market, Role::kApplicant).ToMatching();
}

inline Matching ProgramOptimal(const Market& market) {
  return DeferredAcceptance(market, Role::kProgram).ToMatching();
}

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_DEFERRED_ACCEPTANCE_H_
