// The order among rotations, as a sparse graph whose closed sets are the stable matchings (Irving,
// Leather and Gusfield, JACM 34(3), 1987).
//
// A rotation requires another for one of two reasons:
//  1. One of its applicants skips a program on her way down. That program must already refuse her,
//     or the two would block. So it requires the rotation that moved that program's cut-off past
//     her.
//  2. It takes a program's worst applicant away, so it requires the program's previous rotation.
//
// Complexity: at most one arc for each list entry, each found by a binary search.

#ifndef STEADYMATCH_CORE_STABLE_PRECEDENCE_H_
#define STEADYMATCH_CORE_STABLE_PRECEDENCE_H_

#include <optional>
#include <vector>

#include "steadymatch/core/graph/min_cut.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/rotations.h"

namespace steadymatch {

// Keeps its tables between calls, so that a call costs nothing for untouched programs.
class PrecedenceFinder {
 public:
  explicit PrecedenceFinder(const Market& market) : market_(market) {}

  // REQUIRES the rotations in an order in which they can be applied. Each requirement leads from a
  // rotation to an earlier one.
  std::vector<Requirement> Find(const Rotations& rotations);

 private:
  // What one rotation does to one program. A cut-off is the entry of its worst admitted applicant.
  struct CutoffChange {
    Rotation rotation;
    Entry before;
    Entry after;
  };

  // The rotation after which the program refuses the applicant at `entry` of its list. None if it
  // does so from the start.
  std::optional<Rotation> FirstToRefuse(Agent program, Entry entry) const;

  const Market& market_;
  // By program, for the rotations so far. A cut-off only moves up the list.
  std::vector<std::vector<CutoffChange>> history_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_PRECEDENCE_H_
