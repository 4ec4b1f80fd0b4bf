// The residency match's own algorithm for couples (Roth and Peranson, Amer. Econ. Rev. 89(4),
// 1999).
//
// Problem: find a stable matching quickly. There may be none, and this may miss one that exists.
// Method: bidders enter one at a time, the singles first, and go down their lists as in deferred
// acceptance. When a member of a couple is displaced, her partner withdraws too. Once nobody is
// proposing, his program offers the seat to the first who wants it, whose own seat is free in turn.
//
// Invariant: whenever nobody is proposing, the matching is stable for those who have entered, but
// at the programs that are due to make an offer.
//
// A bidder who is displaced from one option again and again is in a cycle, and waives that option.
// So the algorithm always ends, and only waived options can block. Later couples may undo a cycle,
// so at the end those options are tried again. Among very many couples, each move sets off more
// than one other, so after a bound they take no more offers. Complexity: about that of deferred
// acceptance, where chains are short. An offer does not read the list; see rising_couples.h.

#ifndef STEADYMATCH_CORE_COUPLES_ROTH_PERANSON_H_
#define STEADYMATCH_CORE_COUPLES_ROTH_PERANSON_H_

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/exact/bidders.h"

namespace steadymatch {

// A feasible matching, which is stable under the tie-break unless the algorithm cycled.
absl::StatusOr<Choices> RothPeranson(const Bidders& bidders, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_COUPLES_ROTH_PERANSON_H_
