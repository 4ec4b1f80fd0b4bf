// A matching in figures, whether it is stable or not. Those who have left are not counted.

#ifndef STEADYMATCH_CORE_ROUND_STATISTICS_H_
#define STEADYMATCH_CORE_ROUND_STATISTICS_H_

#include <cstdint>
#include <vector>

#include "steadymatch/core/round/audit.h"

namespace steadymatch {

struct Statistics {
  double social_cost() const { return cost.applicants + cost.programs; }

  int32_t placed = 0;
  int32_t unplaced = 0;
  int64_t empty_seats = 0;
  int32_t extra_seats = 0;
  std::vector<int32_t> choice_counts;  // From the first choice on; without unlisted places.
  BySide<double> cost = {0, 0};
};

// REQUIRES feasible pairs.
Statistics StatisticsOf(const Audit& audit);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_STATISTICS_H_
