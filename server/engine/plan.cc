// PlanSeason.

#include "steadymatch/core/mechanism/plan.h"

#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/overbooking.h"
#include "steadymatch/server/engine/read/repair_options.h"
#include "steadymatch/server/engine/read/request_fields.h"

namespace steadymatch::server {
namespace {

constexpr int32_t kMaxPlanSeasons = 100'000;
constexpr int kMaxPlanRisks = 8;

PlanOptions ReadPlanOptions(const v1::PlanSeasonRequest& request, Faults& faults) {
  PlanOptions options = {.nu = ReadNu(request, faults)};
  if (request.season_count() < 0 || request.season_count() > kMaxPlanSeasons) {
    faults.Add("season_count", absl::StrCat("is ", request.season_count(),
                                            ", but must be from 0 to ", kMaxPlanSeasons));
  }
  if (request.season_count() > 0) options.seasons = request.season_count();
  const auto& risks = request.overbook_risks();
  if (risks.size() > kMaxPlanRisks) {
    faults.Add("overbook_risks", absl::StrCat("has more than ", kMaxPlanRisks));
  }
  for (int i = 0; i < risks.size(); ++i) {
    CheckRisk(absl::StrCat("overbook_risks[", i, "]"), risks[i], faults);
  }
  if (!risks.empty()) options.risks.assign(risks.begin(), risks.end());
  // Such a row would be that of deferred acceptance.
  std::erase(options.risks, 0);
  return options;
}

v1::Publishing WritePublishing(Publishing publishing) {
  switch (publishing) {
    case Publishing::kDeferredAcceptance:
      return v1::PUBLISHING_DEFERRED_ACCEPTANCE;
    case Publishing::kRobust:
      return v1::PUBLISHING_ROBUST;
    case Publishing::kImprovedTies:
      return v1::PUBLISHING_IMPROVED_TIES;
    case Publishing::kOverbooked:
      return v1::PUBLISHING_OVERBOOKED;
  }
  return v1::PUBLISHING_UNSPECIFIED;
}

void WriteRow(const PlanRow& row, v1::PlanRow& written) {
  written.set_publishing(WritePublishing(row.publishing));
  written.set_overbook_risk(row.risk);
  if (row.repair) written.set_policy(WritePolicy(row.repair->policy));
  if (row.repair && row.repair->waiting_order) {
    written.set_waiting_order(WriteWaitingOrder(*row.repair->waiting_order));
  }
  *written.mutable_figures() = WriteSeasonFigures(row.figures);
  written.set_extra_seats_if_half_leave(row.extra_seats_if_half_leave);
}

}  // namespace

int64_t SeasonCountOf(const v1::PlanSeasonRequest& request) {
  // About as many as a market with ties has.
  constexpr int64_t kRows = 20;
  Faults faults;
  const PlanOptions options = ReadPlanOptions(request, faults);
  if (!faults.empty()) return 0;
  int64_t seasons = kRows * options.seasons;
  for (const double risk : options.risks) seasons += 2 * SeasonsToRehearse({}, risk);
  return seasons;
}

absl::StatusOr<v1::Plan> PlanSeason(const LoadedMarket& loaded,
                                    const v1::PlanSeasonRequest& request, Work& work) {
  Faults faults;
  PlanOptions options = ReadPlanOptions(request, faults);
  options.tries_improving_ties = !loaded.improves_ties();
  const Scenarios scenarios = loaded.ScenariosFor(request, faults);
  CheckSomeoneMayLeave(scenarios, "a plan", faults);
  RETURN_IF_ERROR(faults.ToStatus());
  ASSIGN_OR_RETURN(const Plan plan, MakePlan(loaded.mechanism(), options, scenarios, work));

  v1::Plan response;
  for (const PlanRow& row : plan.rows) WriteRow(row, *response.add_rows());
  response.set_recommended_row(plan.recommended);
  response.set_season_count(options.seasons);
  WarnOfOneSidedEntries(loaded.market(), *response.mutable_warnings());
  WarnOfCertainRate(scenarios, plan.rows[plan.recommended].extra_seats_if_half_leave,
                    *response.mutable_warnings());
  return response;
}

}  // namespace steadymatch::server
