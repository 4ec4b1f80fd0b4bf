// Matches a market with couples. There may be no stable matching, and deciding that is NP-complete
// (Ronn, J. Algorithms 11(2), 1990).
//
// 1. Roth and Peranson's algorithm. Mostly its matching is stable, and that is the answer.
// 2. If it cycled, narrowing settles all that it can, and the exact search decides the rest: it
//    finds a stable matching, or proves that there is none.
// 3. Without one, it looks for a matching with few blocking pairs: first with only couples among
//    them, and then with anyone. In a large market it moves only those whom narrowing left.
//
// All but the very last works under the tie-break. That counts only pairs that strictly gain, so
// with ties it may still find a stable matching.

#ifndef STEADYMATCH_CORE_COUPLES_MATCH_COUPLES_H_
#define STEADYMATCH_CORE_COUPLES_MATCH_COUPLES_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {

enum class UseHeuristic { kYes, kNo };

// The result has a `search`, and is feasible. Takes at most the market's search effort.
absl::StatusOr<Match> MatchCouples(const Round& round, Work& work,
                                   UseHeuristic use_heuristic = UseHeuristic::kYes);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_COUPLES_MATCH_COUPLES_H_
