#include "steadymatch/core/robust/nearest_optimum.h"

#include <cmath>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/robust/real_cut.h"
#include "steadymatch/core/robust/robust_stable.h"

namespace steadymatch {
namespace {

// (promised - to)^2 - (promised - from)^2, weighted.
double SquaredGapChange(const Market& market, const CostVector& promised, const CostChange& ideal) {
  return market.side(ideal.role).weight * ToDouble(ideal.to - ideal.from) *
         ToDouble(ideal.to + ideal.from - 2 * promised[ideal.role][ideal.index]);
}

}  // namespace

TiedScenario::TiedScenario(const PreparedMarket& prepared, const Difference& optimum, double weight)
    : probability(weight),
      rotation_count(optimum.ties->rotations.size()),
      requirements(optimum.ties->requirements) {
  ForEachCostChange(prepared.market(), optimum.AppliedTo(prepared.baseline().matching()),
                    optimum.ties->rotations,
                    [&](const CostChange& change) { changes.push_back(change); });
}

absl::StatusOr<BySide<double>> TiedScenario::RegretChange(const Market& market,
                                                          const CostVector& promised,
                                                          Work& work) const {
  RealCut cut;
  cut.AddNodes(rotation_count, requirements);
  for (const CostChange& change : changes) {
    cut.AddWeight(change.rotation, SquaredGapChange(market, promised, change));
  }
  ASSIGN_OR_RETURN(const std::vector<Membership> membership, cut.Solve(work));
  BySide<double> total = {0, 0};
  for (const CostChange& change : changes) {
    if (membership[change.rotation] != Membership::kAlways) continue;
    total[change.role] += SquaredGapChange(market, promised, change);
  }
  return total;
}

absl::StatusOr<Matching> SolveNearest(const PreparedMarket& prepared, const Outlook& outlook,
                                      const std::vector<TiedScenario>& tied, double nu,
                                      Work& work) {
  const Market& market = prepared.market();
  const Lattice& lattice = prepared.lattice();
  BySide<absl::flat_hash_map<int32_t, std::vector<CostChange>>> promise_changes;
  ForEachCostChange(market, lattice.applicant_optimal, lattice.rotations,
                    [&](const CostChange& change) {
                      promise_changes[change.role][change.index].push_back(change);
                    });
  const CostVector first_promise = CostsOf(market, lattice.applicant_optimal);

  RealCut cut = RobustStable(market, lattice, outlook).CutAt(nu);
  for (const TiedScenario& scenario : tied) {
    RETURN_IF_ERROR(work.Check());
    const double weight = (1 - nu) * scenario.probability;
    const Node first = cut.AddNodes(scenario.rotation_count, scenario.requirements);
    for (const CostChange& ideal : scenario.changes) {
      const Node node = first + ideal.rotation;
      cut.AddWeight(node, weight * SquaredGapChange(market, first_promise, ideal));
      for (const CostChange& promise : promise_changes[ideal.role][ideal.index]) {
        // The cross term of the square. Both costs move the same way, so it is a gain.
        const double gain = 2 * weight * market.side(ideal.role).weight *
                            ToDouble(ideal.to - ideal.from) * ToDouble(promise.to - promise.from);
        cut.AddJointGain(node, promise.rotation, gain * (1 - kTieTolerance));
      }
    }
  }
  ASSIGN_OR_RETURN(const std::vector<Membership> membership, cut.Solve(work));
  return lattice.MatchingOf(membership);
}

}  // namespace steadymatch
