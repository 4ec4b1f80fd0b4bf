// Scenario optima, each kept as its difference from one reference matching. A departure changes a
// dozen places in a national market, so tens of thousands of optima take a few megabytes.

#ifndef STEADYMATCH_CORE_ROBUST_SCENARIOS_DIFFERENCES_H_
#define STEADYMATCH_CORE_ROBUST_SCENARIOS_DIFFERENCES_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/core/stable/local_repair.h"
#include "steadymatch/core/stable/rotations.h"

namespace steadymatch {

// Appends the places in `to` of the applicants whose place in `from` differs.
void AppendChangedPlaces(const Matching& from, const Matching& to,
                         std::vector<Placement>& placements);

// Each seat from `begin` up to `end` has the cost that the seat `offset` further on had.
struct SeatShift {
  Seat begin;
  Seat end;
  int32_t offset;
};

// Each seat from `begin` up to `end` has this cost.
struct SeatCost {
  Seat begin;
  Seat end;
  Cost cost;
};

// The other optima of a scenario: any closed set of these rotations, applied to the applicants'
// favourite optimum.
struct TiedOptima {
  // Null if the optimum is unique.
  static std::unique_ptr<TiedOptima> Of(const Rotations& rotations, const BestRotations& best);

  Rotations rotations;
  std::vector<Requirement> requirements;
};

// A view of one scenario. Placements and seats are those that differ, of agents who stay.
struct Difference {
  Matching AppliedTo(Matching reference) const;

  LeaverSet leavers;
  std::span<const Placement> placements;
  std::span<const SeatShift> shifts;
  std::span<const SeatCost> seat_costs;
  const TiedOptima* ties = nullptr;
};

// Some scenarios, laid end to end. To add one, append to the public members and call Seal().
class Differences {
 public:
  int32_t size() const { return static_cast<int32_t>(bounds_.size()) - 1; }
  Difference operator[](int32_t index) const;

  // The placements that have been appended since the last Seal().
  std::span<const Placement> unsealed_placements() const {
    return std::span(placements).subspan(bounds_.back().placements);
  }
  // Ends a scenario. `ties` is null if its optimum is unique.
  void Seal(std::unique_ptr<TiedOptima> ties);

  // Moves the scenarios into a copy without spare capacity, and keeps the capacity for reuse.
  Differences Take();

  size_t MemoryBytes() const;

  BySide<std::vector<Agent>> leavers;
  std::vector<Placement> placements;
  std::vector<SeatShift> shifts;
  std::vector<SeatCost> seat_costs;

 private:
  struct Bound {
    uint32_t applicants, programs, placements, shifts, seat_costs;
  };

  std::vector<Bound> bounds_ = {Bound{}};
  std::vector<std::unique_ptr<TiedOptima>> ties_;
};

// Scenarios in the order in which they were solved, in chunks of equal size.
struct Chunks {
  Difference operator[](int64_t position) const {
    return chunks[position / chunk_size][static_cast<int32_t>(position % chunk_size)];
  }

  int64_t size = 0;
  int32_t chunk_size = 1;
  std::vector<Differences> chunks;
};

// The optima of some of a leave model's scenarios.
struct OptimumSet {
  std::optional<Difference> Find(int64_t index) const {
    if (index >= std::ssize(positions) || positions[index] >= solved.size) return std::nullopt;
    return solved[positions[index]];
  }
  size_t MemoryBytes() const;

  Chunks solved;
  std::vector<int64_t> positions;  // By scenario.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SCENARIOS_DIFFERENCES_H_
