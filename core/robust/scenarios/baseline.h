// The optimum when nobody leaves, with the cost of each applicant and seat in it. All other
// scenario optima are stated relative to it.

#ifndef STEADYMATCH_CORE_ROBUST_SCENARIOS_BASELINE_H_
#define STEADYMATCH_CORE_ROBUST_SCENARIOS_BASELINE_H_

#include <cstdint>
#include <vector>

#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/robust/scenarios/differences.h"

namespace steadymatch {

// By applicant, and by numbered seat.
using CostVector = BySide<std::vector<Cost>>;

CostVector CostsOf(const Market& market, const Matching& matching);

class Baseline {
 public:
  // `matching` must be stable.
  Baseline(const Market& market, Matching matching);

  const Matching& matching() const { return matching_; }
  const CostVector& costs() const { return costs_; }

  // Appends to `out` what its unsealed placements and the `leavers` do to the seats. One arrival
  // can shift a whole cohort, so this is stated in runs. `events` is workspace.
  void AppendSeatChanges(const Market& market, const LeaverSet& leavers,
                         std::vector<uint32_t>& events, Differences& out) const;

  size_t MemoryBytes() const;

 private:
  // For an entry in a program's list: the first seat held by that applicant or a worse one.
  struct Slot {
    Agent program;
    Seat seat;
  };

  Matching matching_;
  CostVector costs_;
  std::vector<Entry> seated_as_;  // By applicant: her entry in her program's list, or kUnplaced.
  std::vector<Slot> slots_;
  std::vector<Seat> filled_end_;  // By program.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SCENARIOS_BASELINE_H_
