// From extra seats to the matching that is published with them.
//
// Extra seats draw applicants out of other programs. Where that would leave one below its minimum
// size, the seats that drew them are taken back. So are those that push an applicant out of a
// shared cap, and below her guarantee at a program that has closed.

#ifndef STEADYMATCH_CORE_OVERBOOKING_EXTRA_OFFERS_H_
#define STEADYMATCH_CORE_OVERBOOKING_EXTRA_OFFERS_H_

#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {

using ExtraOffers = std::vector<int32_t>;  // By program.

// The applicant-optimal matching of a round, under its market's rules.
using StableSolver = absl::FunctionRef<absl::StatusOr<Match>(const Round&)>;

// `plain` is the matching without extra seats.
absl::StatusOr<Match> StableWith(const Market& market, StableSolver solve, const Matching& plain,
                                 ExtraOffers extra);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_OVERBOOKING_EXTRA_OFFERS_H_
