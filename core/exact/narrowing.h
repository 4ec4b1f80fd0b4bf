// Rules out options that no stable matching has, so that an exact search has less to decide.
//
// It is deferred acceptance from both sides at once, and extends the reductions of Irving and
// Manlove (J. Exp. Algorithmics 14, 2009) to couples. Two rules feed each other until neither
// applies:
//
//   Refusal    An applicant claims a program if she would surely be there, were it to have her: all
//              that she likes as well is ruled out, and her partner's seat is assured. A program
//              that is full of claimants refuses all whom it ranks lower.
//   Assurance  A seat is assured to her if those who can still come, and whom the program ranks no
//              lower, do not fill it. With all the seats of one option assured, a bidder takes no
//              worse one.
//
// Invariant: every stable matching uses only options that are left. Without couples and ties, each
// applicant keeps those from her applicant-optimal place to her program-optimal one. Complexity:
// each pass reads the lists of the agents whom the last one changed.

#ifndef STEADYMATCH_CORE_EXACT_NARROWING_H_
#define STEADYMATCH_CORE_EXACT_NARROWING_H_

#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/exact/bidders.h"

namespace steadymatch {

using OptionSet = std::vector<bool>;  // By option.

// Each bidder keeps at least one option. Couples REQUIRE Stability::kUnderTieBreak.
absl::StatusOr<OptionSet> PossibleOptions(const Bidders& bidders, Stability stability, Work& work);

// The applicants who have more than one option in the set.
int32_t CountUndecided(const Bidders& bidders, const OptionSet& options);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_EXACT_NARROWING_H_
