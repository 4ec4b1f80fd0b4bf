// How each policy would repair a published matching in every scenario of a leave model.

#ifndef STEADYMATCH_CORE_SEASON_REPAIRS_H_
#define STEADYMATCH_CORE_SEASON_REPAIRS_H_

#include <functional>
#include <memory>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/robust/prepared_market.h"
#include "steadymatch/core/round/publication.h"

namespace steadymatch {

// Visits each scenario on the calling thread, in an order that does not depend on the threads. The
// difference has the leavers, and the places of those who stay that differ from the published
// ones. No rate may still follow a place.
using Repairs = std::function<absl::Status(const Scenarios&, Work&, OptimumVisitor)>;

// The arguments of each must outlive the result.
Repairs WaitingListRepairs(const Round& round, const Publication& published, WaitingOrder order);
Repairs FewestMovesRepairs(const Market& market, const Lattice& lattice, const Matching& published);
Repairs ReoptimizingRepairs(const PreparedMarket& prepared, const Matching& published);

// The repairs of a market of blocks, told in the programs of the market that was split, where
// `published` is. A change of block is no change.
Repairs RepairsOfPrograms(Repairs of_blocks, const Market& blocks, const Matching& published);

// The same repairs, which now own something that they read.
Repairs Keeping(std::shared_ptr<const void> owned, Repairs repairs);

// For a policy that has no shortcut. `repair` gets a scenario's leavers, on any thread.
using RepairFromScratch = std::function<absl::StatusOr<Matching>(const Departures&, Work&)>;
Repairs RepairsFromScratch(RepairFromScratch repair, const Matching& published);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_SEASON_REPAIRS_H_
