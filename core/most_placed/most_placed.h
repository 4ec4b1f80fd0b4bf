// Breaks a market's ties so that its stable matchings place the most. With ties, matchings without
// a blocking pair differ in size, and the largest is NP-hard to find (Manlove, Irving, Iwama,
// Miyazaki and Morita, Theor. Comput. Sci. 276, 2002).
//
// 1. The best of the tie-break, Kiraly's algorithm and ImproveTies, with all that its cut-offs
// allow.
// 2. A bound: the largest matching among the pairs that narrowing leaves. Often the two meet.
// 3. Else two exact searches, until one has a proof: among the cut-offs, which suits long ties, and
//    on the Boolean formula, which suits short ones.
//
// Once ties are broken in favour of that matching it is stable under the tie-break, and all such
// matchings place the same applicants.

#ifndef STEADYMATCH_CORE_MOST_PLACED_MOST_PLACED_H_
#define STEADYMATCH_CORE_MOST_PLACED_MOST_PLACED_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

struct MostPlaced {
  Market market;  // Its ties are as they were, if no more can be placed.
  int32_t lottery_placed = 0;
  int32_t placed = 0;
  int32_t upper_bound = 0;
  SearchMethod method = SearchMethod::kHeuristic;
  int64_t steps = 0;
};

// The others begin from the tie-break, and use one exact search alone.
enum class MostPlacedSearch { kAll, kOnlyCutoffs, kOnlyFormula };

// Takes at most the market's search effort. REQUIRES no rules but guarantees.
absl::StatusOr<MostPlaced> PlaceMost(const Market& market, Work& work,
                                     MostPlacedSearch search = MostPlacedSearch::kAll);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MOST_PLACED_MOST_PLACED_H_
