// Uses the freedom in a market's ties to place more applicants, and to place them better.
//
// Method: from the applicant-optimal matching, solve an assignment problem over the pairs that harm
// no applicant and let no pair block, again and again until the applicants gain nothing. Invariant:
// the matching is stable, and no applicant is worse off than before. docs/relaxed.md has the
// argument.

#ifndef STEADYMATCH_CORE_RELAXED_IMPROVE_TIES_H_
#define STEADYMATCH_CORE_RELAXED_IMPROVE_TIES_H_

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

// The same market with its ties broken anew. No applicant is worse off in its applicant-optimal
// matching than in that of `market`, and no pair blocks that matching strictly.
absl::StatusOr<Market> ImproveTies(const Market& market, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_RELAXED_IMPROVE_TIES_H_
