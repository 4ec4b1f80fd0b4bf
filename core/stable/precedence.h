// The order among rotations, as a sparse graph whose closed sets are the stable matchings.
// Rotations that touch one program follow each other, and one in which an applicant skips a program
// follows the one that made that program refuse her. There are at most as many arcs as list
// entries.

#ifndef STEADYMATCH_CORE_STABLE_PRECEDENCE_H_
#define STEADYMATCH_CORE_STABLE_PRECEDENCE_H_

#include <vector>

#include "steadymatch/core/graph/min_cut.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/rotations.h"

namespace steadymatch {

// Keeps its tables between calls, so that a call costs nothing for untouched programs.
class PrecedenceFinder {
 public:
  explicit PrecedenceFinder(const Market& market) : market_(market) {}

  // Each requirement leads from a rotation to an earlier one.
  std::vector<Requirement> Find(const Rotations& rotations);

 private:
  struct Turn {
    Rotation rotation;
    Entry cutoff_before;
    Entry cutoff_after;
  };

  const Market& market_;
  std::vector<std::vector<Turn>> history_;  // By program.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_PRECEDENCE_H_
