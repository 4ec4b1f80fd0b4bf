#include "steadymatch/server/engine/loaded_market.h"

#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/relaxed/improve_ties.h"
#include "steadymatch/core/round/statistics.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/read/stored_settlement.h"
#include "steadymatch/server/engine/write/write_results.h"
#include "steadymatch/server/engine/write/write_rules.h"
#include "steadymatch/server/engine/write/write_searches.h"

namespace steadymatch::server {
namespace {

void WarnOfLopsidedCosts(const Market& market, const Matching& optimum, bool is_scaled,
                         Warnings& warnings) {
  const Statistics statistics = StatisticsOf(Audit(Round(market), optimum));
  for (const Role role : kRoles) {
    if (statistics.cost[role] <= 0.95 * statistics.social_cost() ||
        market.side(Opposite(role)).weight == 0) {
      continue;
    }
    const double percent = std::floor(1000 * statistics.cost[role] / statistics.social_cost()) / 10;
    AddWarning(v1::WARNING_KIND_LOPSIDED_COSTS,
               absl::StrFormat("The %ss carry %.1f%% of the cost, so the %ss hardly count. To "
                               "balance the sides, set %s.",
                               market.ids(role).role(), percent, market.ids(Opposite(role)).role(),
                               is_scaled ? "applicant_weight or program_weight"
                                         : "cost_scale to COST_SCALE_RELATIVE"),
               warnings);
  }
}

absl::Status BreakTiesAnew(const v1::Market& source, Market& market, v1::MarketSummary& summary,
                           Work& work) {
  if (source.most_placed()) {
    ASSIGN_OR_RETURN(MostPlaced found, PlaceMost(market, work));
    *summary.mutable_most_placed() = WriteMostPlaced(found);
    market = std::move(found.market);
  }
  if (!source.improve_ties()) return absl::OkStatus();
  v1::TieImprovement& improvement = *summary.mutable_tie_improvement();
  *improvement.mutable_before() = WriteStatistics(Round(market), ApplicantOptimal(market));
  ASSIGN_OR_RETURN(market, ImproveTies(market, work));
  *improvement.mutable_after() = WriteStatistics(Round(market), ApplicantOptimal(market));
  if (source.most_placed()) {
    v1::MostPlaced& most = *summary.mutable_most_placed();
    most.set_placed_count(improvement.after().placed_count());
    most.set_proven(most.placed_count() == most.upper_bound());
  }
  return absl::OkStatus();
}

void Summarise(const v1::Market& source, const Mechanism& mechanism, bool was_precomputed,
               v1::MarketSummary& summary) {
  const Market& market = mechanism.market();
  const Survey survey = mechanism.survey();
  summary.set_applicant_count(market.applicants().size());
  summary.set_program_count(market.programs().size());
  for (const int32_t capacity : market.programs().capacity) {
    summary.set_seat_count(summary.seat_count() + capacity);
  }
  summary.set_listed_pair_count(static_cast<int32_t>(market.applicants().links.size()));
  summary.set_rotation_count(survey.rotation_count);
  summary.set_prepared_leaver_count(static_cast<int32_t>(survey.prepared_leaver_count.value_or(0)));
  summary.set_closed_program_count(static_cast<int32_t>(market.settlement().closed.size()));
  for (const auto& [giver, seats] : market.settlement().reverted) {
    summary.set_reverted_seat_count(summary.reverted_seat_count() + seats);
  }
  if (const std::optional<Match>& match = market.settlement().match) {
    *summary.mutable_couple_search() = WriteCoupleSearch(*match->search);
  }

  Warnings& warnings = *summary.mutable_warnings();
  WarnOfOneSidedEntries(market, warnings);
  WarnOfEmptyGroups(market, warnings);
  WarnOfLopsidedCosts(market, survey.least_cost, source.cost_scale() == v1::COST_SCALE_RELATIVE,
                      warnings);
  if (survey.has_one_stable_matching) {
    AddWarning(
        v1::WARNING_KIND_SINGLE_STABLE_MATCHING,
        market.HasTies()
            ? "With this tie-break the market has a single stable matching, so nu cannot "
              "change the stable result. Another tie-break may give another."
            : "This market has a single stable matching, so nu cannot change the stable result.",
        warnings);
  }
  const int32_t agents = summary.applicant_count() + summary.program_count();
  if (was_precomputed && survey.prepared_leaver_count.value_or(agents) < agents) {
    AddWarning(v1::WARNING_KIND_PARTLY_PREPARED,
               absl::StrCat("Departures reach so far in this market that only ",
                            *survey.prepared_leaver_count, " of ", agents,
                            " are solved ahead. The others are solved when needed, which is slower "
                            "and gives the same results."),
               warnings);
  }
}

}  // namespace

absl::StatusOr<std::shared_ptr<const LoadedMarket>> LoadMarket(const WireMarket& market,
                                                               const LoadOptions& options,
                                                               Work& work) {
  work.BeginStage("Checking the market");
  ASSIGN_OR_RETURN(MarketContent content, ReadMarket(market, work));
  RETURN_IF_ERROR(work.Check());
  v1::MarketSummary summary;
  if (options.strict_order) {
    ASSIGN_OR_RETURN(content.market, content.market.WithStrictOrder(*options.strict_order));
  } else {
    RETURN_IF_ERROR(BreakTiesAnew(market.rest(), content.market, summary, work));
  }
  if (options.settlement && content.market.AwaitsSettlement()) {
    ASSIGN_OR_RETURN(Settlement settlement, ReadSettlement(*options.settlement, content.market));
    content.market.Settle(std::move(settlement));
  }
  const Preparation preparation = options.prepare ? Preparation::kAhead : Preparation::kAsNeeded;
  ASSIGN_OR_RETURN(std::unique_ptr<const Mechanism> mechanism,
                   MechanismFor(std::move(content.market), preparation, work));
  Summarise(market.rest(), *mechanism, options.prepare, summary);
  return std::make_shared<const LoadedMarket>(std::move(mechanism), std::move(content.scenarios),
                                              std::move(content.rank_names), std::move(summary),
                                              market.rest().improve_ties());
}

v1::ValidateMarketResponse ValidateMarket(const WireMarket& market) {
  v1::ValidateMarketResponse response;
  Work work;
  const absl::StatusOr<MarketContent> content = ReadMarket(market, work);
  if (content.ok()) {
    WarnOfOneSidedEntries(content->market, *response.mutable_warnings());
    WarnOfEmptyGroups(content->market, *response.mutable_warnings());
  }
  const Faults faults = Faults::Of(content.status());
  response.set_fault_count(faults.count());
  for (const Fault& fault : faults.kept()) {
    v1::Fault& written = *response.add_faults();
    written.set_field(fault.field);
    written.set_description(fault.description);
  }
  return response;
}

const v1::MarketSummary& SummaryOf(const LoadedMarket& market) { return market.summary(); }

StrictOrder StrictOrderOf(const LoadedMarket& market) { return market.market().strict_order(); }

size_t MemoryBytesOf(const LoadedMarket& market) { return market.MemoryBytes(); }

int64_t ComputedOptimaOf(const LoadedMarket& market) {
  return market.mechanism().computed_optima();
}

}  // namespace steadymatch::server
