// Effort is counted in steps, never in seconds, so that no result depends on the machine. A step is
// meant to take about half a microsecond.

#ifndef STEADYMATCH_CORE_EXACT_EFFORT_H_
#define STEADYMATCH_CORE_EXACT_EFFORT_H_

#include <algorithm>
#include <cstdint>

#include "steadymatch/core/market/market.h"

namespace steadymatch {

// The steps that one or more searches may take together.
class Effort {
 public:
  explicit Effort(int64_t steps) : allowed_(steps) {}

  int64_t spent() const { return spent_; }
  int64_t left() const { return std::max<int64_t>(allowed_ - spent_, 0); }
  void Spend(int64_t steps) { spent_ += steps; }

 private:
  int64_t allowed_;
  int64_t spent_ = 0;
};

// `usual_steps`, or as many more or fewer as the market asks for.
inline Effort EffortIn(const Market& market, double usual_steps) {
  return Effort(static_cast<int64_t>(usual_steps * market.search_effort()));
}

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_EXACT_EFFORT_H_
