// Judges a waiting-list repair by the promises of docs/rounds.md, before anyone is told of it.
//
// It shares no logic with the repair: it reads the publication, the round and the list of changes,
// and goes by the definitions. Complexity: a
// step for each program; beyond that it reads only the lists of those who moved, and the lists and
// cohorts of the programs that changed or have a free seat.

#ifndef STEADYMATCH_CORE_WAITING_CHECK_CHECK_PROMISES_H_
#define STEADYMATCH_CORE_WAITING_CHECK_CHECK_PROMISES_H_

#include <span>

#include "absl/status/status.h"
#include "steadymatch/core/round/publication.h"
#include "steadymatch/core/waiting/seat_change.h"

namespace steadymatch {

// INTERNAL if a promise is broken, which is a fault of the engine. `published` is of `round` or an
// earlier one, and `changes` lead from it to the result.
absl::Status CheckWaitingListPromises(const Round& round, const Publication& published,
                                      std::span<const SeatChange> changes);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_CHECK_CHECK_PROMISES_H_
