// Searches among the programs' cut-offs for the stable matching that places the most.

#ifndef STEADYMATCH_CORE_MOST_PLACED_CUTOFF_SEARCH_H_
#define STEADYMATCH_CORE_MOST_PLACED_CUTOFF_SEARCH_H_

#include <cstdint>

#include "absl/status/status.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/most_placed/relaxation.h"

namespace steadymatch {

// What is known so far.
struct MostPlacedBounds {
  bool is_proven() const { return placed == upper_bound; }

  Choices best;  // Stable.
  int32_t placed = 0;
  int32_t upper_bound = 0;
};

// The heuristic: holds the cut-offs of the best matching, at their strictest and their loosest by
// turns, and places all that they allow. Complexity: a few flows.
absl::Status PlaceMoreAtTheSameCutoffs(Relaxer& relaxer, MostPlacedBounds& bounds, Work& work);

// The exact search, by branch and bound. A relaxation with a blocking pair is split at that
// program's cut-off, so that neither half has its matching. Each blocked program is tried: a half
// that fails narrows the range at once, and else the split that leaves least is made.
//
// A flow proves in one step that some applicants cannot all be seated, which takes a Boolean search
// exponential time. So this suits long ties, where cut-offs are few and seats many.
absl::Status BranchOnCutoffs(Relaxer& relaxer, MostPlacedBounds& bounds, Effort& effort,
                             Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MOST_PLACED_CUTOFF_SEARCH_H_
