// Where a matching does not keep the market's rules. A solver's own results have no breach; a later
// round, or a matching that was made elsewhere, may.

#ifndef STEADYMATCH_CORE_ROUND_BREACHES_H_
#define STEADYMATCH_CORE_ROUND_BREACHES_H_

#include <vector>

#include "steadymatch/core/round/audit.h"

namespace steadymatch {

// steadymatch.v1.BreachKind describes these.
enum class BreachKind {
  kExclusiveSeatsTaken,
  kGuaranteeNotKept,
  kBelowMinimum,
  kCapOverloaded,
  kReserveNotKept,
  kPairNotListed,
};

struct Breach {
  BreachKind kind;
  // The applicant for a guarantee, the first member for a couple, the cap for a cap, and else the
  // program.
  Agent agent;
  // For a reserve: which it is, and the best member who is denied a seat in it.
  Block reserve = kOpenBlock;
  Agent denied = kNobody;
};

// By kind. `allowed` has the extra seats that programs may hold. REQUIRES feasible pairs.
std::vector<Breach> FindBreaches(const Audit& audit, const SeatsByProgram& allowed);
// The first kind alone, which needs no pass over the lists.
std::vector<Breach> FindExclusiveSeatsTaken(const Audit& audit, const SeatsByProgram& allowed);

// Whether she has a guarantee, and she or her couple would rather be there. That program may have
// left.
bool LacksGuaranteedPlace(const Round& round, const Matching& matching, Agent applicant);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_BREACHES_H_
