// All stable matchings of a market, in space linear in its lists (Irving and Leather, SIAM J.
// Comput. 15(3), 1986). There may be exponentially many.
//
// Some rotations can be applied only after others: they require them. A set of rotations is closed
// if it holds all that its members require. The stable matchings are exactly the applicant-optimal
// one with a closed set applied: the empty set gives that matching, and the set of all rotations
// the program-optimal one.
//
// Stable means stable under the market's tie-break, here and in all of core/stable.

#ifndef STEADYMATCH_CORE_STABLE_LATTICE_H_
#define STEADYMATCH_CORE_STABLE_LATTICE_H_

#include <span>
#include <vector>

#include "steadymatch/core/graph/min_cut.h"
#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/round/round.h"
#include "steadymatch/core/stable/rotations.h"

namespace steadymatch {

struct Lattice {
  // The matching of the kAlways rotations, which must be a closed set. Any further elements of
  // `membership` are ignored.
  Matching MatchingOf(std::span<const Membership> membership) const;

  size_t MemoryBytes() const {
    return BytesOf(applicant_optimal, requirements) + rotations.MemoryBytes();
  }

  Matching applicant_optimal;
  Rotations rotations;
  std::vector<Requirement> requirements;
};

// From scratch, in time linear in the list entries but for a logarithm.
Lattice FindLattice(const Round& round);

inline Lattice FindLattice(const Market& market, const Departures& departures = {}) {
  return FindLattice(Round(market, departures));
}

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_LATTICE_H_
