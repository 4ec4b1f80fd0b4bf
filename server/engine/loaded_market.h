// A prepared market as the service holds it: with its own leave model, its summary, and the
// forecasts that it was last asked for.

#ifndef STEADYMATCH_SERVER_ENGINE_LOADED_MARKET_H_
#define STEADYMATCH_SERVER_ENGINE_LOADED_MARKET_H_

#include <list>
#include <memory>
#include <mutex>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/mechanism/mechanism.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/core/robust/prepared_market.h"
#include "steadymatch/server/engine/read.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::server {

class LoadedMarket {
 public:
  LoadedMarket(PreparedMarket prepared, Scenarios scenarios, v1::MarketSummary summary);

  const Market& market() const { return prepared_.market(); }
  const PreparedMarket& prepared() const { return prepared_; }
  const Mechanism& mechanism() const { return *mechanism_; }
  const v1::MarketSummary& summary() const { return summary_; }

  // The request's leave model, or else the market's own.
  template <typename Request>
  Scenarios ScenariosFor(const Request& request, Faults& faults) const {
    return request.has_leave_model()
               ? ReadLeaveModel(request.leave_model(), RostersOf(market()), faults)
               : scenarios_;
  }

  absl::StatusOr<std::shared_ptr<const Forecast>> ForecastFor(Scenarios scenarios,
                                                              RegretReference reference,
                                                              Work& work) const;

  size_t MemoryBytes() const;

 private:
  struct Remembered {
    std::shared_ptr<const Forecast> forecast;
    size_t bytes;
  };

  std::shared_ptr<const Forecast> Recall(const Scenarios& scenarios,
                                         RegretReference reference) const;

  const PreparedMarket prepared_;
  const std::unique_ptr<const Mechanism> mechanism_;
  const Scenarios scenarios_;
  const v1::MarketSummary summary_;
  const size_t fixed_bytes_;
  mutable std::mutex mutex_;
  mutable std::list<Remembered> forecasts_;  // The latest first.
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_LOADED_MARKET_H_
