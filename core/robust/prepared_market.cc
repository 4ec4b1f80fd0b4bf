#include "steadymatch/core/robust/prepared_market.h"

#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/stable/best_stable.h"

namespace steadymatch {

absl::StatusOr<PreparedMarket> PreparedMarket::Create(Market market, Work& work) {
  if (market.rules().RestrictSeats() || market.AwaitsSettlement()) {
    return absl::FailedPreconditionError("this market's rules need a Mechanism; see MechanismFor");
  }
  work.BeginStage("Finding the stable matchings");
  Lattice lattice = FindLattice(market);
  RotationWeights weights;
  weights.AssignSocialCost(market, lattice.rotations);
  ASSIGN_OR_RETURN(const BestRotations best, ChooseRotations(weights, lattice.requirements, work));
  return PreparedMarket(std::move(market), std::move(lattice), best);
}

PreparedMarket::PreparedMarket(Market market, Lattice lattice, const BestRotations& best)
    : market_(std::move(market)),
      lattice_(std::move(lattice)),
      baseline_(market_, lattice_.MatchingOf(best.membership)),
      baseline_ties_(TiedOptima::Of(lattice_.rotations, best)) {}

absl::Status PreparedMarket::PrecomputeSingleLeavers(const Budget& budget, Work& work) {
  const Agent agents = market_.applicants().size() + market_.program_ids().size();
  const Scenarios everyone =
      Scenarios::Single({std::vector(market_.applicants().size(), 1.0 / agents),
                         std::vector(market_.program_ids().size(), 1.0 / agents)});
  work.BeginStage("Solving each single departure", everyone.size());
  ASSIGN_OR_RETURN(single_leavers_, Optima(everyone, budget, work));
  return absl::OkStatus();
}

absl::StatusOr<Matching> PreparedMarket::Optimum(const Departures& departures, Work& work) const {
  if (departures.empty()) return baseline_.matching();
  if (const std::optional<Difference> known = Precomputed(departures.SoleLeaver())) {
    return known->AppliedTo(baseline_.matching());
  }
  ++*computed_count_;
  return LeastCost(market_, FindLattice(Round(market_, departures)), work);
}

absl::StatusOr<OptimumSet> PreparedMarket::Optima(const Scenarios& scenarios, const Budget& budget,
                                                  Work& work) const {
  const LeastCostGoal goal(market_, lattice_, baseline_);
  ScenarioSolver solver(goal, scenarios, work);
  absl::StatusOr<OptimumSet> optima = solver.SolveWithin(budget);
  *computed_count_ += solver.solved_count();
  return optima;
}

absl::Status PreparedMarket::ForEachOptimum(const Scenarios& scenarios, const OptimumSet& known,
                                            Work& work, OptimumVisitor visit) const {
  const LeastCostGoal goal(market_, lattice_, baseline_);
  ScenarioSolver solver(goal, scenarios, work);
  absl::Status status = solver.ForEach(
      [&](int64_t index) {
        const std::optional<Difference> optimum = known.Find(index);
        return optimum ? optimum : Precomputed(scenarios.SoleLeaver(index));
      },
      visit);
  *computed_count_ += solver.solved_count();
  return status;
}

size_t PreparedMarket::MemoryBytes() const {
  return market_.MemoryBytes() + lattice_.MemoryBytes() + baseline_.MemoryBytes() +
         single_leavers_.MemoryBytes();
}

std::optional<Difference> PreparedMarket::Precomputed(std::optional<Leaver> leaver) const {
  if (!leaver) return std::nullopt;
  const int64_t index =
      leaver->agent + (leaver->role == Role::kProgram ? market_.applicants().size() : 0);
  return single_leavers_.Find(index);
}

}  // namespace steadymatch
