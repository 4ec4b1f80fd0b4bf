// The forecasts that a market was last asked for, so that a new nu or goal computes no optimum
// again.

#ifndef STEADYMATCH_CORE_MECHANISM_RECENT_FORECASTS_H_
#define STEADYMATCH_CORE_MECHANISM_RECENT_FORECASTS_H_

#include <list>
#include <memory>
#include <mutex>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/core/robust/prepared_market.h"

namespace steadymatch {

// Thread-safe. The market must outlive it and stay where it is.
class RecentForecasts {
 public:
  explicit RecentForecasts(const PreparedMarket& prepared) : prepared_(prepared) {}

  absl::StatusOr<std::shared_ptr<const Forecast>> FindOrCreate(const Scenarios& model,
                                                               RegretReference reference,
                                                               Work& work);

  size_t MemoryBytes() const;

 private:
  static constexpr size_t kMostKept = 3;

  struct Kept {
    std::shared_ptr<const Forecast> forecast;
    size_t bytes;
  };

  // Null if there is none.
  std::shared_ptr<const Forecast> Find(const Scenarios& scenarios, RegretReference reference);

  const PreparedMarket& prepared_;
  mutable std::mutex mutex_;
  std::list<Kept> kept_;  // The latest first.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_RECENT_FORECASTS_H_
