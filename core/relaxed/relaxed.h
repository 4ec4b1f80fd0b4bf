// Optima over all matchings of listed pairs, stable or not.

#ifndef STEADYMATCH_CORE_RELAXED_RELAXED_H_
#define STEADYMATCH_CORE_RELAXED_RELAXED_H_

#include <optional>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/robust/objective.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {

// The matching with the least objective.
absl::StatusOr<Matching> SolveRelaxed(const Objective& objective, Work& work);

// The matching of `round` with the least social cost + `move_penalty` for each move. Without a
// penalty: the fewest moves, then the least social cost. `published` may hold pairs that have left,
// and may overfill a program. Settled applicants keep what they have, even above a capacity, unless
// their program has left.
absl::StatusOr<Matching> RematchRelaxed(const Round& round, const Matching& published,
                                        std::optional<double> move_penalty, Work& work);

inline absl::StatusOr<Matching> RematchRelaxed(const Market& market, const Matching& published,
                                               const Departures& departures,
                                               std::optional<double> move_penalty, Work& work) {
  return RematchRelaxed(Round(market, departures), published, move_penalty, work);
}

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_RELAXED_RELAXED_H_
