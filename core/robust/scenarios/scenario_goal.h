// Which of a scenario's stable matchings is wanted, and what is recorded of it.

#ifndef STEADYMATCH_CORE_ROBUST_SCENARIOS_SCENARIO_GOAL_H_
#define STEADYMATCH_CORE_ROBUST_SCENARIOS_SCENARIO_GOAL_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "steadymatch/core/market/market.h"
#include "steadymatch/core/robust/scenarios/baseline.h"
#include "steadymatch/core/robust/scenarios/differences.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/core/stable/lattice.h"

namespace steadymatch {

// Immutable. All that it is given must outlive it.
class ScenarioGoal {
 public:
  virtual ~ScenarioGoal() = default;

  const Market& market() const { return market_; }
  // Of the market when nobody leaves.
  const Lattice& lattice() const { return lattice_; }
  // Each scenario's matching is recorded as its difference from this one.
  const Matching& reference() const { return reference_; }

  // The closed set of least weight is the matching that is wanted.
  virtual void Weigh(const Rotations& rotations, RotationWeights& weights) const = 0;

  // Ends a scenario whose placements and leavers have been appended to `out`. `workspace` is the
  // thread's own, to spare allocations.
  virtual void Seal(const LeaverSet& leavers, const Rotations& rotations, const BestRotations& best,
                    std::vector<uint32_t>& workspace, Differences& out) const = 0;

 protected:
  ScenarioGoal(const Market& market, const Lattice& lattice, const Matching& reference)
      : market_(market), lattice_(lattice), reference_(reference) {}

 private:
  const Market& market_;
  const Lattice& lattice_;
  const Matching& reference_;
};

// The scenario's optimum, with the costs of its seats and its tied optima.
class LeastCostGoal : public ScenarioGoal {
 public:
  LeastCostGoal(const Market& market, const Lattice& lattice, const Baseline& baseline)
      : ScenarioGoal(market, lattice, baseline.matching()), baseline_(baseline) {}

  void Weigh(const Rotations& rotations, RotationWeights& weights) const override {
    weights.AssignSocialCost(market(), rotations);
  }
  void Seal(const LeaverSet& leavers, const Rotations& rotations, const BestRotations& best,
            std::vector<uint32_t>& workspace, Differences& out) const override {
    baseline_.AppendSeatChanges(market(), leavers, workspace, out);
    out.Seal(TiedOptima::Of(rotations, best));
  }

 private:
  const Baseline& baseline_;
};

// The repair of a published matching with the fewest moves. Only the placements are recorded.
class FewestMovesGoal : public ScenarioGoal {
 public:
  FewestMovesGoal(const Market& market, const Lattice& lattice, const Matching& published)
      : ScenarioGoal(market, lattice, published) {}

  void Weigh(const Rotations& rotations, RotationWeights& weights) const override {
    weights.AssignMovesThenSocialCost(market(), rotations, reference());
  }
  void Seal(const LeaverSet& /*leavers*/, const Rotations& /*rotations*/,
            const BestRotations& /*best*/, std::vector<uint32_t>& /*workspace*/,
            Differences& out) const override {
    out.Seal(/*ties=*/nullptr);
  }
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SCENARIOS_SCENARIO_GOAL_H_
