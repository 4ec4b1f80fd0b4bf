// Solve and TraceFrontier.

#include <memory>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/relaxed/relaxed.h"
#include "steadymatch/core/robust/frontier.h"
#include "steadymatch/core/robust/robust_stable.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/request_fields.h"
#include "steadymatch/server/engine/write_results.h"

namespace steadymatch::server {
namespace {

constexpr FrontierLimits kRelaxedFrontierDefaults = {.tolerance = 0.001, .max_points = 9};

bool IsRobust(v1::Goal goal) { return goal == v1::GOAL_UNSPECIFIED || goal == v1::GOAL_ROBUST; }

void CheckCombination(const Market& market, const v1::SolveRequest& request, Faults& faults) {
  if (!CheckEnum("goal", request.goal(), faults)) return;
  if (request.relaxed() && !IsRobust(request.goal()) && request.goal() != v1::GOAL_LEAST_COST) {
    faults.Add("relaxed", v1::Goal_Name(request.goal()) +
                              " is a stable matching by definition; only the robust and least-cost "
                              "goals can be relaxed");
  }
  if (!request.nearest_optimum()) return;
  if (request.relaxed()) faults.Add("nearest_optimum", "cannot be combined with relaxed");
  if (!IsRobust(request.goal())) faults.Add("nearest_optimum", "needs the robust goal");
  if (market.norm() == Norm::kL1) {
    faults.Add("nearest_optimum", "needs the squared norm, but the market has NORM_L1");
  }
}

absl::StatusOr<Matching> Pursue(const PreparedMarket& prepared, const Forecast& forecast,
                                const v1::SolveRequest& request, double nu, Work& work) {
  const Market& market = prepared.market();
  switch (request.goal()) {
    case v1::GOAL_APPLICANT_OPTIMAL:
      return prepared.lattice().applicant_optimal;
    case v1::GOAL_PROGRAM_OPTIMAL:
      return ProgramOptimal(market);
    case v1::GOAL_MINIMAX:
      return Minimax(market, prepared.lattice(), work);
    case v1::GOAL_LEAST_COST:
      if (!request.relaxed()) return prepared.baseline().matching();
      return SolveRelaxed(Objective(market, OutlookBuilder(market, prepared.baseline()).Build(), 1),
                          work);
    default:
      return request.relaxed() ? SolveRelaxed(Objective(market, forecast.outlook(), nu), work)
                               : forecast.SolveStable(nu, work);
  }
}

FrontierLimits ReadRelaxedLimits(const v1::TraceFrontierRequest& request, Faults& faults) {
  FrontierLimits limits = kRelaxedFrontierDefaults;
  if (request.has_tolerance()) limits.tolerance = request.tolerance();
  if (request.max_points() != 0) limits.max_points = request.max_points();
  CheckShare("tolerance", "a tolerance", limits.tolerance, faults);
  if (limits.max_points < 2) faults.Add("max_points", "must be at least 2, for nu = 0 and nu = 1");
  if (!request.relaxed() && (request.has_tolerance() || request.max_points() != 0)) {
    faults.Add(request.has_tolerance() ? "tolerance" : "max_points",
               "needs relaxed; the stable frontier is always exact");
  }
  return limits;
}

void WriteSegments(const Market& market, const Frontier& frontier, bool omit_assignments,
                   v1::Frontier& response) {
  response.set_gap(frontier.gap);
  for (const Frontier::Segment& segment : frontier.segments) {
    v1::FrontierSegment& written = *response.add_segments();
    written.set_nu_min(segment.nu_min);
    written.set_nu_max(segment.nu_max);
    written.set_expected_cost(segment.score.expected_cost());
    written.set_expected_regret(segment.score.expected_regret());
    *written.mutable_statistics() = WriteStatistics(market, segment.matching);
    if (!omit_assignments)
      WriteAssignments(market, segment.matching, *written.mutable_assignments());
  }
}

// As messages, and twice more as bytes.
size_t BytesOfAssignments(const Market& market, const Frontier& frontier) {
  constexpr size_t kBytesPerAssignment = 128;
  size_t bytes = 0;
  for (const Frontier::Segment& segment : frontier.segments) {
    for (Agent applicant = 0; applicant < std::ssize(segment.matching); ++applicant) {
      const Entry entry = segment.matching[applicant];
      if (entry == kUnplaced) continue;
      const size_t text =
          market.applicant_ids().id(applicant).size() + ProgramId(market, entry).size();
      bytes += kBytesPerAssignment + 3 * text;
    }
  }
  return bytes;
}

void WritePrices(const Frontier& stable, const Frontier& relaxed, v1::Frontier& response) {
  for (const double nu : relaxed.solved_at) {
    v1::PriceOfStability& price = *response.add_prices();
    price.set_nu(nu);
    price.set_stable_objective(stable.ObjectiveAt(nu));
    price.set_relaxed_objective(relaxed.ObjectiveAt(nu));
    if (price.relaxed_objective() > 0) {
      price.set_ratio(price.stable_objective() / price.relaxed_objective());
    } else if (price.stable_objective() == 0) {
      price.set_ratio(1);
    }
  }
}

}  // namespace

absl::StatusOr<v1::Matching> Solve(const LoadedMarket& market, const v1::SolveRequest& request,
                                   Work& work) {
  Faults faults;
  const double nu = ReadNu(request, faults);
  CheckCombination(market.market(), request, faults);
  Scenarios scenarios = market.ScenariosFor(request, faults);
  RETURN_IF_ERROR(faults.ToStatus());

  const RegretReference reference =
      request.nearest_optimum() ? RegretReference::kNearest : RegretReference::kApplicantsFavourite;
  ASSIGN_OR_RETURN(const std::shared_ptr<const Forecast> forecast,
                   market.ForecastFor(std::move(scenarios), reference, work));
  ASSIGN_OR_RETURN(const Matching matching,
                   Pursue(market.prepared(), *forecast, request, nu, work));

  v1::Matching response;
  absl::StatusOr<v1::Score> score;
  RETURN_IF_ERROR(work.Both(
      std::ssize(matching), [&] { response = WriteMatching(market.market(), matching, {}); },
      [&] { score = WriteScore(*forecast, matching, nu, work); }));
  ASSIGN_OR_RETURN(*response.mutable_score(), std::move(score));
  WriteWarnings(market.summary(), forecast->scenarios(), !request.relaxed(),
                *response.mutable_warnings());
  if (request.has_inline_market()) *response.mutable_market_summary() = market.summary();
  return response;
}

absl::StatusOr<v1::Frontier> TraceFrontier(const LoadedMarket& market,
                                           const v1::TraceFrontierRequest& request, Work& work) {
  Faults faults;
  const FrontierLimits relaxed_limits = ReadRelaxedLimits(request, faults);
  Scenarios scenarios = market.ScenariosFor(request, faults);
  RETURN_IF_ERROR(faults.ToStatus());
  ASSIGN_OR_RETURN(
      const std::shared_ptr<const Forecast> forecast,
      market.ForecastFor(std::move(scenarios), RegretReference::kApplicantsFavourite, work));
  const Outlook& outlook = forecast->outlook();

  work.BeginStage("Tracing the frontier");
  const RobustStable robust(market.market(), market.prepared().lattice(), outlook);
  const auto solve_stable = [&](double nu) { return robust.Solve(nu, work); };
  ASSIGN_OR_RETURN(Frontier frontier,
                   steadymatch::TraceFrontier(market.market(), outlook, solve_stable, {}, work));
  v1::Frontier response;
  if (request.relaxed()) {
    const auto solve_relaxed = [&](double nu) {
      return SolveRelaxed(Objective(market.market(), outlook, nu), work);
    };
    ASSIGN_OR_RETURN(
        Frontier relaxed,
        steadymatch::TraceFrontier(market.market(), outlook, solve_relaxed, relaxed_limits, work));
    WritePrices(frontier, relaxed, response);
    frontier = std::move(relaxed);
  }
  if (!request.omit_assignments()) {
    RETURN_IF_ERROR(work.CheckMemory(BytesOfAssignments(market.market(), frontier),
                                     "the frontier's assignments; set omit_assignments"));
  }
  WriteSegments(market.market(), frontier, request.omit_assignments(), response);
  WriteWarnings(market.summary(), forecast->scenarios(), !request.relaxed(),
                *response.mutable_warnings());
  return response;
}

}  // namespace steadymatch::server
