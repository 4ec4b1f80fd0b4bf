// Regret against the nearest of a scenario's tied optima, for the squared norm (Jacobovic's Remark
// 1.1). docs/model.md gives the argument: one cut chooses the matching and, with it, an optimum for
// each scenario.

#ifndef STEADYMATCH_CORE_ROBUST_NEAREST_OPTIMUM_H_
#define STEADYMATCH_CORE_ROBUST_NEAREST_OPTIMUM_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/robust/baseline.h"
#include "steadymatch/core/robust/cost_changes.h"
#include "steadymatch/core/robust/differences.h"
#include "steadymatch/core/robust/outlook.h"
#include "steadymatch/core/robust/prepared_market.h"

namespace steadymatch {

// A scenario with several optima, as changes to the canonical one's costs.
struct TiedScenario {
  // `optimum.ties` must be set.
  TiedScenario(const PreparedMarket& prepared, const Difference& optimum, double weight);

  // How much each side's regret in this scenario changes when it is measured against the optimum
  // that is nearest to `promised`. The sum is never positive.
  absl::StatusOr<BySide<double>> RegretChange(const Market& market, const CostVector& promised,
                                              Work& work) const;

  double probability;
  Rotation rotation_count;
  std::vector<Requirement> requirements;
  std::vector<CostChange> changes;
};

// `tied` holds every scenario of the outlook that has several optima.
absl::StatusOr<Matching> SolveNearest(const PreparedMarket& prepared, const Outlook& outlook,
                                      const std::vector<TiedScenario>& tied, double nu, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_NEAREST_OPTIMUM_H_
