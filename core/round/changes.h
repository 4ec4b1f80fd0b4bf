// What a rematch changes for each applicant.

#ifndef STEADYMATCH_CORE_ROUND_CHANGES_H_
#define STEADYMATCH_CORE_ROUND_CHANGES_H_

#include <vector>

#include "steadymatch/core/round/round.h"

namespace steadymatch {

// steadymatch.v1.ChangeKind describes these.
enum class ChangeKind { kMoved, kPlaced, kDisplaced, kLeft };

struct Change {
  Agent applicant;
  Entry from;
  Entry to;
  ChangeKind kind;
};

// By applicant. `published` is of an earlier round, and `repaired` of this one.
std::vector<Change> ChangesBetween(const Round& round, const Matching& published,
                                   const Matching& repaired);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_CHANGES_H_
