// MatchingService without its transport. Each handler checks the names and limits, finds the market
// and the matching, and leaves the rest to the engine or a catalog.

#ifndef STEADYMATCH_SERVER_SERVICE_SERVICE_H_
#define STEADYMATCH_SERVER_SERVICE_SERVICE_H_

#include <cstdint>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "google/protobuf/empty.pb.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/server/service/cache.h"
#include "steadymatch/server/service/call_resources.h"
#include "steadymatch/server/service/limits.h"
#include "steadymatch/server/service/market_catalog.h"
#include "steadymatch/server/service/matching_catalog.h"
#include "steadymatch/server/service/metrics.h"
#include "steadymatch/server/service/running_calls.h"
#include "steadymatch/server/store/store.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::server {

// Thread-safe. A handler may change its request. `given` is the market in the request, if any; its
// bulk is there alone, and its rest() is the request's own field.
class Service {
 public:
  Service(Store& store, const Limits& limits, int64_t cache_bytes, Metrics& metrics);

  RunningCalls& running_calls() { return running_calls_; }

  absl::StatusOr<v1::Market> CreateMarket(v1::CreateMarketRequest& request, const WireMarket& given,
                                          Work& work);
  // Returns the v1.Market serialised.
  absl::StatusOr<std::string> GetMarket(v1::GetMarketRequest& request, Work& work);
  absl::StatusOr<v1::ListMarketsResponse> ListMarkets(v1::ListMarketsRequest& request,
                                                      CallResources& call);
  absl::StatusOr<google::protobuf::Empty> DeleteMarket(v1::DeleteMarketRequest& request,
                                                       Work& work);
  absl::StatusOr<v1::ValidateMarketResponse> ValidateMarket(v1::ValidateMarketRequest& request,
                                                            const WireMarket& given, Work& work);

  absl::StatusOr<v1::Matching> Solve(v1::SolveRequest& request, const WireMarket& given,
                                     Work& work);
  absl::StatusOr<v1::Matching> Rematch(v1::RematchRequest& request, const WireMarket& given,
                                       Work& work);

  absl::StatusOr<v1::Matching> CreateMatching(v1::CreateMatchingRequest& request, Work& work);
  absl::StatusOr<v1::Matching> GetMatching(v1::GetMatchingRequest& request, CallResources& call);
  absl::StatusOr<v1::ListMatchingsResponse> ListMatchings(v1::ListMatchingsRequest& request,
                                                          CallResources& call);
  absl::StatusOr<google::protobuf::Empty> DeleteMatching(v1::DeleteMatchingRequest& request,
                                                         Work& work);

  absl::StatusOr<v1::Plan> PlanSeason(v1::PlanSeasonRequest& request, const WireMarket& given,
                                      Work& work);
  absl::StatusOr<v1::LeaveModelFit> FitLeaveModel(v1::FitLeaveModelRequest& request, Work& work);

  absl::StatusOr<v1::Frontier> TraceFrontier(v1::TraceFrontierRequest& request,
                                             const WireMarket& given, Work& work);
  absl::StatusOr<v1::Evaluation> Evaluate(v1::EvaluateRequest& request, const WireMarket& given,
                                          Work& work);
  absl::StatusOr<v1::Risk> AssessRisk(v1::AssessRiskRequest& request, const WireMarket& given,
                                      Work& work);
  absl::StatusOr<v1::Explanation> Explain(v1::ExplainRequest& request, const WireMarket& given,
                                          Work& work);
  absl::StatusOr<v1::WaitingLists> GetWaitingLists(v1::GetWaitingListsRequest& request,
                                                   const WireMarket& given, Work& work);

  absl::StatusOr<v1::Progress> GetProgress(v1::GetProgressRequest& request, Work& work);

 private:
  template <typename Request>
  absl::StatusOr<OpenMarket> OpenMarketOf(Request& request, const WireMarket& given, Work& work);

  // Return what `compute` makes of the request's market, or of its market and matching.
  template <typename Request, typename Compute>
  auto WithMarket(Request& request, const WireMarket& given, Work& work, Compute compute)
      -> std::invoke_result_t<Compute, const OpenMarket&>;
  template <typename Request, typename Compute>
  auto WithMatching(Request& request, const WireMarket& given, Work& work, Compute compute)
      -> std::invoke_result_t<Compute, const OpenMarket&, const LoadedMatching&>;

  absl::StatusOr<v1::Matching> RematchAmended(v1::RematchRequest& request, const WireMarket& given,
                                              Work& work);
  absl::Status CheckSameLotteryAs(const RecordName& earlier_name, const v1::RematchRequest& request,
                                  Work& work);
  absl::StatusOr<CountedSeason> CountPastSeason(v1::PastSeason& season, Work& work);
  // Names the parent, and saves and shortens the result as the request asks.
  absl::StatusOr<v1::Matching> FinishRematch(const OpenMarket& market,
                                             const v1::RematchRequest& request,
                                             absl::StatusOr<v1::Matching> result, Work& work);
  absl::StatusOr<v1::Matching> SaveIfAsked(const OpenMarket& market, const std::string& id,
                                           v1::Matching matching, Work& work);

  const Limits limits_;
  Store& store_;
  Cache cache_;
  MarketCatalog markets_;
  MatchingCatalog matchings_;
  RunningCalls running_calls_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_SERVICE_H_
