#include "steadymatch/core/robust/solvers/robust_stable.h"

#include <cmath>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/robust/solvers/cost_changes.h"

namespace steadymatch {
namespace {

// An agent who is matched at `cost` if the pair survives, and unmatched otherwise.
struct Prospect {
  Cost cost;
  double survives;
};

// Written so that a large unmatched cost drops out when the risk is the same.
double ExpectedCostChange(const Market& market, Cost unmatched, Prospect from, Prospect to) {
  const double change = to.survives * market.PowerChange(from.cost, to.cost);
  const double risk = (to.survives - from.survives) * market.PowerChange(unmatched, from.cost);
  return change + risk + kTieTolerance * (std::abs(change) + std::abs(risk));
}

}  // namespace

RobustStable::RobustStable(const Market& market, const Lattice& lattice, const Outlook& outlook)
    : lattice_(lattice), weights_(lattice.rotations.size()) {
  const Side& applicants = market.applicants();
  const Side& programs = market.programs();
  // Step 1: expected cost. Each step changes one applicant's partner, and at her new program
  // replaces the applicant of the next step.
  for (Rotation rotation = 0; rotation < lattice.rotations.size(); ++rotation) {
    const std::span<const Step> steps = lattice.rotations[rotation];
    for (size_t i = 0; i < steps.size(); ++i) {
      const Step& step = steps[i];
      const Entry rejected = steps[(i + 1) % steps.size()].from;
      const double survives = PairSurvives(market, outlook, step.to);
      weights_[rotation].cost +=
          applicants.weight * ExpectedCostChange(market, applicants.unmatched_cost[step.applicant],
                                                 {applicants.cost[step.from],
                                                  PairSurvives(market, outlook, step.from)},
                                                 {applicants.cost[step.to], survives}) +
          programs.weight *
              ExpectedCostChange(
                  market, programs.unmatched_cost[market.ProgramOf(step.to)],
                  {market.ProgramCost(rejected), PairSurvives(market, outlook, rejected)},
                  {market.ProgramCost(step.to), survives});
    }
  }
  // Step 2: expected regret, of each applicant and seat whose promised cost changes.
  ForEachCostChange(
      market, lattice.applicant_optimal, lattice.rotations, [&](const CostChange& change) {
        const IdealCosts& ideal =
            change.role == Role::kApplicant ? outlook.applicants : outlook.seats;
        const double regret = ideal.RegretChange(change.index, change.from, change.to);
        const double scale =
            std::abs(regret) + std::abs(market.PowerChange(change.from, change.to));
        weights_[change.rotation].regret +=
            market.side(change.role).weight * (regret + kTieTolerance * scale);
      });
}

absl::StatusOr<Matching> RobustStable::Solve(double nu, Work& work) const {
  ASSIGN_OR_RETURN(const std::vector<Membership> membership, CutAt(nu).Solve(work));
  return lattice_.MatchingOf(membership);
}

RealCut RobustStable::CutAt(double nu) const {
  RealCut cut;
  cut.AddNodes(lattice_.rotations.size(), lattice_.requirements);
  for (Rotation rotation = 0; rotation < lattice_.rotations.size(); ++rotation) {
    cut.AddWeight(rotation, weights_[rotation].At(nu));
  }
  return cut;
}

}  // namespace steadymatch
