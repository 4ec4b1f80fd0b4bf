// Regret against the nearest of a scenario's tied optima, for the squared norm (Jacobovic's Remark
// 1.1). docs/model.md gives the argument: one cut chooses the matching and, with it, an optimum for
// each scenario.
//
// That cut has a node for each tied rotation of each scenario, so it can be far larger than the
// market. Its size is counted as the scenarios are added, against the work's memory limit.

#ifndef STEADYMATCH_CORE_ROBUST_SOLVERS_NEAREST_OPTIMUM_H_
#define STEADYMATCH_CORE_ROBUST_SOLVERS_NEAREST_OPTIMUM_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/robust/prepared_market.h"
#include "steadymatch/core/robust/scenarios/baseline.h"
#include "steadymatch/core/robust/scenarios/differences.h"
#include "steadymatch/core/robust/scoring/outlook.h"
#include "steadymatch/core/robust/solvers/cost_changes.h"

namespace steadymatch {

// A scenario with several optima, as changes to the costs in the applicants' favourite.
struct TiedScenario {
  // `optimum.ties` must be set.
  static absl::StatusOr<TiedScenario> Create(const PreparedMarket& prepared,
                                             const Difference& optimum, double probability,
                                             const Work& work);

  // How much each side's regret in this scenario changes when it is measured against the optimum
  // that is nearest to `promised`. The sum is never positive.
  absl::StatusOr<BySide<double>> RegretChange(const Market& market, const CostVector& promised,
                                              Work& work) const;

  double probability = 0;
  Rotation rotation_count = 0;
  std::vector<Requirement> requirements;
  std::vector<CostChange> changes;
};

// Every scenario of a leave model that has several optima. The market must outlive it.
class NearestOptima {
 public:
  explicit NearestOptima(const PreparedMarket& prepared) : prepared_(&prepared) {}

  // `optimum.ties` must be set.
  absl::Status Add(const Difference& optimum, double probability, const Work& work);

  const std::vector<TiedScenario>& scenarios() const { return scenarios_; }

  // The stable matching with the least objective. `outlook` is of the same leave model.
  absl::StatusOr<Matching> Solve(const Outlook& outlook, double nu, Work& work) const;

  size_t MemoryBytes() const;

 private:
  absl::Status FindPromiseChanges(const Work& work);

  const PreparedMarket* prepared_;
  std::vector<TiedScenario> scenarios_;
  // By applicant and by seat, what the market's own rotations do to its cost.
  BySide<std::vector<std::vector<CostChange>>> promise_changes_;
  size_t bytes_to_solve_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SOLVERS_NEAREST_OPTIMUM_H_
