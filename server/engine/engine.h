// The service's computations, from protos to protos. Nothing here knows of gRPC or the store, so a
// request's market, matching and `matching_id` are left to the caller.
//
// Bad input is INVALID_ARGUMENT with its faults attached (see Faults::Of).

#ifndef STEADYMATCH_SERVER_ENGINE_ENGINE_H_
#define STEADYMATCH_SERVER_ENGINE_ENGINE_H_

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/round/publication.h"
#include "steadymatch/core/season/fit.h"
#include "steadymatch/server/engine/wire/wire_market.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::server {

// A market with all that is derived from it. Thread-safe.
class LoadedMarket;

// What a matching goes against, in a market with ties; see misfit.h.
enum class Misfit {
  kNone,
  kTieBreak,       // In the first round.
  kLaterTieBreak,  // In a later one, where another waiting order would explain it too.
  kRankings,       // In the first round, however the ties are broken.
};

// A matching that has been checked against a market. It holds no reference to that market, and fits
// every load of the same content and strict order.
struct LoadedMatching : Publication {
  size_t MemoryBytes() const;

  Departures departures;
  bool stable_under_tie_break = false;
  bool has_extra_seats = false;
  Misfit misfit = Misfit::kNone;
  // The market's applicants whom it does not name, if it does name the unplaced.
  int32_t unnamed_applicants = 0;
  // The extra seats that it says it has.
  SeatsByProgram stated_extra_seats;
  // The programs for which it has a settlement of its own; see closures.h.
  std::vector<Agent> other_closures;
};

// A Settlement in a form that can be stored.
struct SettlementById {
  std::vector<std::string> closed;
  std::map<std::string, int32_t> reverted;
  // With couples. For each applicant in input order, the input position of her program, or -1.
  std::vector<int32_t> places;
  v1::CoupleSearch couple_search;
};

struct LoadOptions {
  // Precompute the single-leaver optima. Otherwise each call computes those that it needs.
  bool prepare = false;
  // How the ties were broken when the market was stored. Replaces the tie-break, `most_placed` and
  // `improve_ties`, so the summary says nothing of those two.
  std::optional<StrictOrder> strict_order;
  // What was settled then. Replaces the search for closures, reversions and couples.
  std::optional<SettlementById> settlement;
};

absl::StatusOr<std::shared_ptr<const LoadedMarket>> LoadMarket(const WireMarket& market,
                                                               const LoadOptions& options,
                                                               Work& work);
v1::ValidateMarketResponse ValidateMarket(const WireMarket& market);
// The number of samples that the model stands for.
int32_t SampleCountOf(const v1::IndependentLeavers& model);

const v1::MarketSummary& SummaryOf(const LoadedMarket& market);
StrictOrder StrictOrderOf(const LoadedMarket& market);
SettlementById SettlementOf(const LoadedMarket& market);
// Grows, within a bound, as the market remembers the leave models that it was last asked about.
size_t MemoryBytesOf(const LoadedMarket& market);
// How many scenario optima have been computed for this market so far.
int64_t ComputedOptimaOf(const LoadedMarket& market);

// A matching whose cohort does not fit its program's exclusive seats can only be audited.
enum class MatchingUse { kAny, kAuditOnly };

// `field` is the matching's path in the request.
absl::StatusOr<LoadedMatching> LoadMatching(const LoadedMarket& loaded_market,
                                            const v1::Matching& matching,
                                            const std::string& field = "matching",
                                            MatchingUse use = MatchingUse::kAny);
// The assignments, departures, extra seats, unplaced applicants and statistics, in canonical order.
v1::Matching DescribeMatching(const LoadedMarket& market, const LoadedMatching& matching);
v1::Statistics DescribeStatistics(const LoadedMarket& market, const LoadedMatching& matching);

absl::StatusOr<v1::Matching> Solve(const LoadedMarket& market, const v1::SolveRequest& request,
                                   Work& work);

// The result is whole if the request has a `matching_id`, so that it can be saved, and in a market
// with rules; pass it through KeepChangesOnly afterwards if the request asks for that.
absl::StatusOr<v1::Matching> Rematch(const LoadedMarket& loaded, const LoadedMatching& published,
                                     const v1::RematchRequest& request, Work& work);
// The same for a matching that was published for an earlier version of the market.
absl::StatusOr<v1::Matching> RematchAmended(const LoadedMarket& loaded,
                                            const v1::Matching& published, const std::string& field,
                                            const v1::RematchRequest& request, Work& work);
// An error unless everyone has the same lottery number in both. Reads only their settings.
absl::Status CheckSameLottery(const v1::Market& earlier, const v1::Market& amended);
void KeepChangesOnly(v1::Matching& matching);

absl::StatusOr<v1::Plan> PlanSeason(const LoadedMarket& loaded,
                                    const v1::PlanSeasonRequest& request, Work& work);

// About how many seasons a request simulates, beyond its leave model's own; for the limits. 0 for
// one that will be refused.
int64_t SeasonCountOf(const v1::SolveRequest& request);
int64_t SeasonCountOf(const v1::PlanSeasonRequest& request);

// Past seasons are counted one by one, so that only one of their markets is held at a time.
struct CountedSeason {
  SeasonCounts counts;
  int64_t left_already = 0;
  google::protobuf::RepeatedPtrField<v1::Warning> warnings;
};
absl::StatusOr<CountedSeason> CountSeason(const LoadedMarket& loaded,
                                          const LoadedMatching& published,
                                          const v1::Departures& departures);
absl::StatusOr<v1::LeaveModelFit> FitLeaveModel(const std::vector<CountedSeason>& seasons);

absl::StatusOr<v1::Frontier> TraceFrontier(const LoadedMarket& market,
                                           const v1::TraceFrontierRequest& request, Work& work);
absl::StatusOr<v1::Evaluation> Evaluate(const LoadedMarket& loaded, const LoadedMatching& matching,
                                        const v1::EvaluateRequest& request, Work& work);
absl::StatusOr<v1::Risk> AssessRisk(const LoadedMarket& loaded, const LoadedMatching& matching,
                                    const v1::AssessRiskRequest& request, Work& work);
absl::StatusOr<v1::Explanation> Explain(const LoadedMarket& loaded, const LoadedMatching& matching,
                                        const v1::ExplainRequest& request, Work& work);
absl::StatusOr<v1::WaitingLists> GetWaitingLists(const LoadedMarket& loaded,
                                                 const LoadedMatching& matching,
                                                 const v1::GetWaitingListsRequest& request,
                                                 Work& work);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_ENGINE_H_
