// Ways to publish and to repair, side by side on the same fresh seasons, and which to choose.

#ifndef STEADYMATCH_CORE_MECHANISM_PLAN_H_
#define STEADYMATCH_CORE_MECHANISM_PLAN_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/mechanism/mechanism.h"

namespace steadymatch {

struct PlanOptions {
  int32_t seasons = 50;
  std::vector<double> risks = {0.01, 0.05, 0.1};  // To overbook at; each above 0.
  double nu = kDefaultNu;
  bool tries_improving_ties = true;
};

// steadymatch.v1.Publishing describes these.
enum class Publishing { kDeferredAcceptance, kRobust, kImprovedTies, kOverbooked };

struct PlanRow {
  Publishing publishing;
  double risk = 0;  // If overbooked, for the repair's order.
  // None for running deferred acceptance again.
  std::optional<RepairOptions> repair;
  SeasonFigures figures;
  double extra_seats_if_half_leave = 0;
};

struct Plan {
  // The first is deferred acceptance, run again. Ways that the rules forbid are left out.
  std::vector<PlanRow> rows;
  int32_t recommended = 0;
};

absl::StatusOr<Plan> MakePlan(const Mechanism& mechanism, const PlanOptions& options,
                              const Scenarios& leave_model, Work& work);

// The row with the fewest moves, where a seat over capacity counts as ten. It must be about as
// good as the first row in all else: no more blocking pairs, 99.9% of its placed, and 99% of its
// first choices. A later row must beat an earlier one by 1%. The first row itself is only the last
// resort, since no policy repeats it.
int32_t RecommendedRow(const std::vector<PlanRow>& rows);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_PLAN_H_
