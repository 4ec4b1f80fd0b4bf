// What a rematch changes for each applicant.

#ifndef STEADYMATCH_CORE_ROUND_CHANGES_H_
#define STEADYMATCH_CORE_ROUND_CHANGES_H_

#include <vector>

#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/round/publication.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {

// steadymatch.v1.ChangeKind describes these.
enum class ChangeKind { kMoved, kPlaced, kDisplaced, kLeft };

struct Change {
  Agent applicant;
  Entry from;
  Entry to;
  ChangeKind kind;
  // Those of the two entries, or kNobody.
  Agent from_program = kNobody;
  Agent to_program = kNobody;
};

// By applicant. `published` is of an earlier round, and `repaired` of this one.
std::vector<Change> ChangesBetween(const Round& round, const Matching& published,
                                   const Matching& repaired);

// What Audit::FindExtraSeats would say of the repaired matching, without reading all of it.
// REQUIRES a market without reserves.
SeatsByProgram ExtraSeatsAfter(const Round& round, const Publication& published,
                               const std::vector<Change>& changes);

// Whether this is a move to a program that the applicant likes just as well.
bool IsTiedMove(const Market& market, const Change& change);
// Whether it is a move to one that she likes less, or to none. A couple judges by the pair.
bool IsMoveForTheWorse(const Round& round, const Matching& published, const Matching& repaired,
                       const Change& change);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_CHANGES_H_
