// The best matchings for all nu from 0 to 1.
//
// A matching's objective is a line in nu, and the least objective is the lower envelope of those
// lines. Solving where the lines of two neighbouring optima cross either finds a new line or proves
// a breakpoint (Eisner and Severance, JACM 23(4), 1976), so k segments take about 2k solves.

#ifndef STEADYMATCH_CORE_ROBUST_FRONTIER_H_
#define STEADYMATCH_CORE_ROBUST_FRONTIER_H_

#include <cstdint>
#include <limits>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/robust/objective.h"
#include "steadymatch/core/robust/scoring/outlook.h"

namespace steadymatch {

struct Frontier {
  struct Segment {
    double nu_min;
    double nu_max;
    Matching matching;
    Score score;
  };

  // The least objective among the segments.
  double ObjectiveAt(double nu) const;

  std::vector<Segment> segments;  // In rising nu, without gaps.
  std::vector<double> solved_at;  // Rising.
  // No segment's objective exceeds the least by more than this share of itself.
  double gap = 0;
};

// When to stop early. The default is to find every segment.
struct FrontierLimits {
  double tolerance = 0;
  int32_t max_points = std::numeric_limits<int32_t>::max();
};

// `solve` returns a matching of least objective at the given nu.
absl::StatusOr<Frontier> TraceFrontier(const Market& market, const Outlook& outlook,
                                       absl::FunctionRef<absl::StatusOr<Matching>(double nu)> solve,
                                       const FrontierLimits& limits, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_FRONTIER_H_
