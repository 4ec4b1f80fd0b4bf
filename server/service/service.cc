#include "steadymatch/server/service/service.h"

#include <optional>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/reason.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/read/read.h"
#include "steadymatch/server/service/names.h"

namespace steadymatch::server {
namespace {

// The memory that a response takes until it is sent: as records, as a message and as bytes.
constexpr int64_t kBytesPerListedItem = 2 << 10;
constexpr int64_t kBytesPerStoredByte = 12;

template <typename Request>
absl::Status CheckSaving(const Request& request) {
  if (request.matching_id().empty()) return absl::OkStatus();
  if (request.has_inline_market()) {
    return InvalidField("matching_id", "a matching can be saved only in a stored market");
  }
  return CheckId("matching_id", request.matching_id());
}

// Puts the faults of `status`, if it has any, under `field`.
absl::Status WithinField(const std::string& field, const absl::Status& status) {
  const Faults inner = Faults::Of(status);
  if (inner.empty()) return status;
  Faults outer;
  for (const Fault& fault : inner.kept()) outer.Add(field + "." + fault.field, fault.description);
  return WithReason(ReasonOf(status), outer.ToStatus());
}

absl::Status NoMatchingError() {
  return InvalidField("matching", "give matching or inline_matching");
}

// Returns the name of the request's saved matching, and makes the request name its market.
template <typename Request>
absl::StatusOr<RecordName> AdoptMarketOfMatching(Request& request) {
  ASSIGN_OR_RETURN(RecordName name, ParseMatchingName("matching", request.matching()));
  const std::string market = MarketOf(name).ToString();
  if (request.has_inline_market() || (!request.market().empty() && request.market() != market)) {
    return InvalidField(
        "matching",
        absl::StrCat(name.ToString(), " belongs to ", market,
                     " and cannot be used with another market, except by an amended Rematch"));
  }
  request.set_market(market);
  return name;
}

}  // namespace

Service::Service(Store& store, const Limits& limits, int64_t cache_bytes, Metrics& metrics)
    : limits_(limits),
      store_(store),
      cache_(cache_bytes, metrics),
      markets_(store, cache_, metrics),
      matchings_(store, cache_) {}

template <typename Request>
absl::StatusOr<OpenMarket> Service::OpenMarketOf(Request& request, const WireMarket& given,
                                                 Work& work) {
  if (request.has_inline_market()) {
    RETURN_IF_ERROR(CheckLimits(given, limits_));
    return MarketCatalog::OpenInline(given, work);
  }
  if (!request.has_market()) return InvalidField("market", "give market or inline_market");
  ASSIGN_OR_RETURN(const RecordName name, ParseMarketName("market", request.market()));
  return markets_.Open(name, work);
}

template <typename Request, typename Compute>
auto Service::WithMarket(Request& request, const WireMarket& given, Work& work, Compute compute)
    -> std::invoke_result_t<Compute, const OpenMarket&> {
  ASSIGN_OR_RETURN(const OpenMarket market, OpenMarketOf(request, given, work));
  if constexpr (requires { request.leave_model(); }) {
    RETURN_IF_ERROR(CheckScenarioLimit(request.leave_model(), market.size, limits_));
  }
  if constexpr (requires { SeasonCountOf(request); }) {
    RETURN_IF_ERROR(CheckScenarioCount("request", SeasonCountOf(request), market.size, limits_));
  }
  const absl::Cleanup account = [&] { markets_.Account(*market.cached); };
  return compute(market);
}

template <typename Request, typename Compute>
auto Service::WithMatching(Request& request, const WireMarket& given, Work& work, Compute compute)
    -> std::invoke_result_t<Compute, const OpenMarket&, const LoadedMatching&> {
  using Result = std::invoke_result_t<Compute, const OpenMarket&, const LoadedMatching&>;
  if (request.has_inline_matching()) {
    return WithMarket(request, given, work, [&](const OpenMarket& market) -> Result {
      constexpr MatchingUse kUse = std::is_same_v<Request, v1::EvaluateRequest>
                                       ? MatchingUse::kAuditOnly
                                       : MatchingUse::kAny;
      ASSIGN_OR_RETURN(
          const LoadedMatching matching,
          LoadMatching(market.loaded(), request.inline_matching(), "inline_matching", kUse));
      return compute(market, matching);
    });
  }
  if (!request.has_matching()) return NoMatchingError();
  ASSIGN_OR_RETURN(const RecordName name, AdoptMarketOfMatching(request));
  ASSIGN_OR_RETURN(const Record record, store_.Find(name, work));
  return WithMarket(request, given, work, [&](const OpenMarket& market) -> Result {
    ASSIGN_OR_RETURN(const auto matching, matchings_.Open(record, market, work));
    return compute(market, *matching);
  });
}

absl::StatusOr<v1::Matching> Service::SaveIfAsked(const OpenMarket& market, const std::string& id,
                                                  v1::Matching matching, Work& work) {
  if (id.empty()) return matching;
  work.BeginStage("Saving the matching");
  return matchings_.Save(market, id, std::move(matching), work);
}

absl::StatusOr<v1::Market> Service::CreateMarket(v1::CreateMarketRequest& request,
                                                 const WireMarket& given, Work& work) {
  RETURN_IF_ERROR(CheckId("market_id", request.market_id()));
  if (!request.has_market()) return InvalidField("market", "is missing");
  RETURN_IF_ERROR(CheckLimits(given, limits_));
  RETURN_IF_ERROR(RefuseBasicView(given));
  v1::Market& rest = *request.mutable_market();
  rest.clear_name();
  rest.clear_summary();
  rest.clear_create_time();
  return markets_.Create({kMarkets, request.market_id()}, given, work);
}

absl::StatusOr<std::string> Service::GetMarket(v1::GetMarketRequest& request, Work& work) {
  ASSIGN_OR_RETURN(const RecordName name, ParseMarketName("name", request.name()));
  if (!v1::MarketView_IsValid(request.view())) {
    return InvalidField("view", absl::StrCat(request.view(), " is not a known view"));
  }
  return markets_.GetSerialized(name, request.view() == v1::MARKET_VIEW_BASIC, work);
}

absl::StatusOr<v1::ListMarketsResponse> Service::ListMarkets(v1::ListMarketsRequest& request,
                                                             CallResources& call) {
  ASSIGN_OR_RETURN(const Page page, ParsePage(kMarkets, request.page_size(), request.page_token()));
  RETURN_IF_ERROR(call.ReserveForResponse(page.size * kBytesPerListedItem));
  return markets_.List(page, call.work());
}

absl::StatusOr<google::protobuf::Empty> Service::DeleteMarket(v1::DeleteMarketRequest& request,
                                                              Work& work) {
  ASSIGN_OR_RETURN(const RecordName name, ParseMarketName("name", request.name()));
  RETURN_IF_ERROR(store_.Delete(name, request.force(), work));
  return google::protobuf::Empty();
}

absl::StatusOr<v1::ValidateMarketResponse> Service::ValidateMarket(
    v1::ValidateMarketRequest& request, const WireMarket& given, Work&) {
  if (!request.has_market()) return InvalidField("market", "is missing");
  RETURN_IF_ERROR(CheckSizeLimits(given, limits_));
  v1::ValidateMarketResponse response = server::ValidateMarket(given);
  const Faults over_limits = AgentLimitFaults(given, limits_);
  for (const Fault& fault : over_limits.kept()) {
    if (response.faults_size() >= static_cast<int>(Faults::kMaxKept)) break;
    v1::Fault& added = *response.add_faults();
    added.set_field(fault.field);
    added.set_description(fault.description);
  }
  response.set_fault_count(response.fault_count() + over_limits.count());
  return response;
}

absl::StatusOr<v1::Matching> Service::Solve(v1::SolveRequest& request, const WireMarket& given,
                                            Work& work) {
  RETURN_IF_ERROR(CheckSaving(request));
  return WithMarket(
      request, given, work, [&](const OpenMarket& market) -> absl::StatusOr<v1::Matching> {
        ASSIGN_OR_RETURN(v1::Matching result, server::Solve(market.loaded(), request, work));
        return SaveIfAsked(market, request.matching_id(), std::move(result), work);
      });
}

absl::StatusOr<v1::Matching> Service::Rematch(v1::RematchRequest& request, const WireMarket& given,
                                              Work& work) {
  RETURN_IF_ERROR(CheckSaving(request));
  if (request.amended()) return RematchAmended(request, given, work);
  return WithMatching(
      request, given, work, [&](const OpenMarket& market, const LoadedMatching& matching) {
        return FinishRematch(market, request,
                             server::Rematch(market.loaded(), matching, request, work), work);
      });
}

// The earlier market is not prepared: all that is carried over is in the matching's record.
absl::StatusOr<v1::Matching> Service::RematchAmended(v1::RematchRequest& request,
                                                     const WireMarket& given, Work& work) {
  v1::Matching saved;
  if (request.has_matching()) {
    ASSIGN_OR_RETURN(const RecordName name, ParseMatchingName("matching", request.matching()));
    ASSIGN_OR_RETURN(const Record record, store_.Find(name, work));
    RETURN_IF_ERROR(CheckSameLotteryAs(MarketOf(name), request, work));
    ASSIGN_OR_RETURN(saved, matchings_.Read(record, work));
  } else if (!request.has_inline_matching()) {
    return NoMatchingError();
  }
  const v1::Matching& published = request.has_matching() ? saved : request.inline_matching();
  const char* field = request.has_matching() ? "matching" : "inline_matching";
  return WithMarket(request, given, work, [&](const OpenMarket& market) {
    return FinishRematch(market, request,
                         server::RematchAmended(market.loaded(), published, field, request, work),
                         work);
  });
}

absl::Status Service::CheckSameLotteryAs(const RecordName& earlier_name,
                                         const v1::RematchRequest& request, Work& work) {
  ASSIGN_OR_RETURN(const v1::Market earlier, markets_.GetBasic(earlier_name, work));
  if (request.has_inline_market()) return CheckSameLottery(earlier, request.inline_market());
  if (!request.has_market()) return InvalidField("market", "give the amended market");
  ASSIGN_OR_RETURN(const RecordName name, ParseMarketName("market", request.market()));
  ASSIGN_OR_RETURN(const v1::Market amended, markets_.GetBasic(name, work));
  return CheckSameLottery(earlier, amended);
}

absl::StatusOr<v1::Matching> Service::FinishRematch(const OpenMarket& market,
                                                    const v1::RematchRequest& request,
                                                    absl::StatusOr<v1::Matching> result,
                                                    Work& work) {
  RETURN_IF_ERROR(result.status());
  result->set_parent_matching(request.matching());
  result = SaveIfAsked(market, request.matching_id(), *std::move(result), work);
  if (result.ok() && request.changes_only()) KeepChangesOnly(*result);
  return result;
}

absl::StatusOr<v1::Matching> Service::CreateMatching(v1::CreateMatchingRequest& request,
                                                     Work& work) {
  ASSIGN_OR_RETURN(const RecordName parent, ParseMarketName("parent", request.parent()));
  RETURN_IF_ERROR(CheckId("matching_id", request.matching_id()));
  if (!request.has_matching()) return InvalidField("matching", "is missing");
  ASSIGN_OR_RETURN(const OpenMarket market, markets_.Open(parent, work));
  ASSIGN_OR_RETURN(const LoadedMatching matching,
                   LoadMatching(market.loaded(), request.matching()));
  return SaveIfAsked(market, request.matching_id(), DescribeMatching(market.loaded(), matching),
                     work);
}

absl::StatusOr<v1::Matching> Service::GetMatching(v1::GetMatchingRequest& request,
                                                  CallResources& call) {
  Work& work = call.work();
  ASSIGN_OR_RETURN(const RecordName name, ParseMatchingName("name", request.name()));
  ASSIGN_OR_RETURN(const Record record, store_.Find(name, work));
  ASSIGN_OR_RETURN(const bool audited, MatchingCatalog::HasVerdict(record));
  std::optional<v1::Statistics> statistics;
  if (!audited) {
    RETURN_IF_ERROR(call.TakeTurn());
    ASSIGN_OR_RETURN(const OpenMarket market, markets_.Open(MarketOf(name), work));
    ASSIGN_OR_RETURN(const auto loaded, matchings_.Open(record, market, work));
    statistics = DescribeStatistics(market.loaded(), *loaded);
  }
  RETURN_IF_ERROR(call.ReserveForResponse(record.body_size * kBytesPerStoredByte));
  ASSIGN_OR_RETURN(v1::Matching matching, matchings_.Read(record, work));
  if (statistics.has_value()) *matching.mutable_statistics() = *std::move(statistics);
  return matching;
}

absl::StatusOr<v1::ListMatchingsResponse> Service::ListMatchings(v1::ListMatchingsRequest& request,
                                                                 CallResources& call) {
  ASSIGN_OR_RETURN(const RecordName parent, ParseMarketName("parent", request.parent()));
  ASSIGN_OR_RETURN(const Page page,
                   ParsePage(MatchingsOf(parent), request.page_size(), request.page_token()));
  RETURN_IF_ERROR(call.ReserveForResponse(page.size * kBytesPerListedItem));
  return matchings_.List(page, call.work());
}

absl::StatusOr<google::protobuf::Empty> Service::DeleteMatching(v1::DeleteMatchingRequest& request,
                                                                Work& work) {
  ASSIGN_OR_RETURN(const RecordName name, ParseMatchingName("name", request.name()));
  RETURN_IF_ERROR(store_.Delete(name, /*with_dependents=*/false, work));
  return google::protobuf::Empty();
}

absl::StatusOr<v1::Plan> Service::PlanSeason(v1::PlanSeasonRequest& request,
                                             const WireMarket& given, Work& work) {
  return WithMarket(request, given, work, [&](const OpenMarket& market) {
    return server::PlanSeason(market.loaded(), request, work);
  });
}

absl::StatusOr<CountedSeason> Service::CountPastSeason(v1::PastSeason& season, Work& work) {
  ASSIGN_OR_RETURN(const WireMarket given, WireMarket::Of(season.inline_market()));
  return WithMatching(season, given, work,
                      [&](const OpenMarket& market, const LoadedMatching& matching) {
                        return CountSeason(market.loaded(), matching, season.departures());
                      });
}

absl::StatusOr<v1::LeaveModelFit> Service::FitLeaveModel(v1::FitLeaveModelRequest& request,
                                                         Work& work) {
  std::vector<CountedSeason> counted;
  for (v1::PastSeason& season : *request.mutable_seasons()) {
    RETURN_IF_ERROR(work.Check());
    absl::StatusOr<CountedSeason> next = CountPastSeason(season, work);
    if (!next.ok())
      return WithinField(absl::StrCat("seasons[", counted.size(), "]"), next.status());
    counted.push_back(*std::move(next));
  }
  return server::FitLeaveModel(counted);
}

absl::StatusOr<v1::Frontier> Service::TraceFrontier(v1::TraceFrontierRequest& request,
                                                    const WireMarket& given, Work& work) {
  return WithMarket(request, given, work, [&](const OpenMarket& market) {
    return server::TraceFrontier(market.loaded(), request, work);
  });
}

absl::StatusOr<v1::Evaluation> Service::Evaluate(v1::EvaluateRequest& request,
                                                 const WireMarket& given, Work& work) {
  return WithMatching(request, given, work,
                      [&](const OpenMarket& market, const LoadedMatching& matching) {
                        return server::Evaluate(market.loaded(), matching, request, work);
                      });
}

absl::StatusOr<v1::Risk> Service::AssessRisk(v1::AssessRiskRequest& request,
                                             const WireMarket& given, Work& work) {
  return WithMatching(request, given, work,
                      [&](const OpenMarket& market, const LoadedMatching& matching) {
                        return server::AssessRisk(market.loaded(), matching, request, work);
                      });
}

absl::StatusOr<v1::Explanation> Service::Explain(v1::ExplainRequest& request,
                                                 const WireMarket& given, Work& work) {
  return WithMatching(request, given, work,
                      [&](const OpenMarket& market, const LoadedMatching& matching) {
                        return server::Explain(market.loaded(), matching, request, work);
                      });
}

absl::StatusOr<v1::WaitingLists> Service::GetWaitingLists(v1::GetWaitingListsRequest& request,
                                                          const WireMarket& given, Work& work) {
  return WithMatching(request, given, work,
                      [&](const OpenMarket& market, const LoadedMatching& matching) {
                        return server::GetWaitingLists(market.loaded(), matching, request, work);
                      });
}

absl::StatusOr<v1::Progress> Service::GetProgress(v1::GetProgressRequest& request, Work&) {
  return running_calls_.ProgressOf(request.request_id());
}

}  // namespace steadymatch::server
