// Which programs close for want of their minimum sizes, how many seats revert, and where couples
// go.
//
// Reversions: a program passes on the seats that it leaves empty, up to its bound, and the match
// runs again. Applicants only gain by that, so a seat that was empty stays so, and it ends.
// Exclusive seats do not revert. A closed program gives all that it may, and receives none.
//
// Closures: the best set is NP-hard to find (Biro, Fleiner, Irving and Manlove, Theor. Comput. Sci.
// 411, 2010). So close the program that is furthest short of its minimum, until none is; then open
// again each that can, without itself or another falling short. If a closure or a
// reversion would break a guarantee, that program stays open whatever its size, keeps seats for its
// guarantees, and the search starts again.
//
// Couples: their matching is part of the settlement. With them an applicant may also lose by a
// reversion, but no seat comes back, so it still ends.
//
// Sizes are those of the applicant-optimal matching. Without shared caps, all stable matchings have
// the same. Complexity: one deferred acceptance for each start of the search, and then each closure
// or opening takes time in what it changes; see live_settlement.h. Couples are matched anew each
// time that seats pass on.

#ifndef STEADYMATCH_CORE_STABLE_SETTLEMENT_H_
#define STEADYMATCH_CORE_STABLE_SETTLEMENT_H_

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

// REQUIRES a market that awaits its settlement.
absl::StatusOr<Settlement> FindSettlement(const Market& market, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_SETTLEMENT_H_
