// A market as the service holds it: with its mechanism, its own leave model and its summary.

#ifndef STEADYMATCH_SERVER_ENGINE_LOADED_MARKET_H_
#define STEADYMATCH_SERVER_ENGINE_LOADED_MARKET_H_

#include <memory>
#include <utility>

#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/mechanism/mechanism.h"
#include "steadymatch/server/engine/read/read.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::server {

class LoadedMarket {
 public:
  LoadedMarket(std::unique_ptr<const Mechanism> mechanism, Scenarios scenarios,
               RankNames rank_names, v1::MarketSummary summary, bool improves_ties)
      : mechanism_(std::move(mechanism)),
        scenarios_(std::move(scenarios)),
        rank_names_(std::move(rank_names)),
        summary_(std::move(summary)),
        improves_ties_(improves_ties),
        scenario_bytes_(scenarios_.MemoryBytes()) {}

  const Market& market() const { return mechanism_->market(); }
  const Mechanism& mechanism() const { return *mechanism_; }
  const RankNames& rank_names() const { return rank_names_; }
  const v1::MarketSummary& summary() const { return summary_; }
  bool improves_ties() const { return improves_ties_; }

  // The request's leave model, or else the market's own.
  template <typename Request>
  Scenarios ScenariosFor(const Request& request, Faults& faults) const {
    return request.has_leave_model()
               ? ReadLeaveModel(request.leave_model(), RostersOf(market()), faults)
               : scenarios_;
  }

  size_t MemoryBytes() const {
    return mechanism_->MemoryBytes() + scenario_bytes_ + rank_names_.MemoryBytes();
  }

 private:
  const std::unique_ptr<const Mechanism> mechanism_;
  const Scenarios scenarios_;
  const RankNames rank_names_;
  const v1::MarketSummary summary_;
  const bool improves_ties_;
  const size_t scenario_bytes_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_LOADED_MARKET_H_
