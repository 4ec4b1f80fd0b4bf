// Solve and TraceFrontier.

#include <memory>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/request_fields.h"
#include "steadymatch/server/engine/write_results.h"

namespace steadymatch::server {
namespace {

constexpr FrontierLimits kRelaxedFrontierDefaults = {.tolerance = 0.001, .max_points = 9};

Goal ReadGoal(v1::Goal goal) {
  switch (goal) {
    case v1::GOAL_APPLICANT_OPTIMAL:
      return Goal::kApplicantOptimal;
    case v1::GOAL_PROGRAM_OPTIMAL:
      return Goal::kProgramOptimal;
    case v1::GOAL_LEAST_COST:
      return Goal::kLeastCost;
    case v1::GOAL_MINIMAX:
      return Goal::kMinimax;
    default:
      return Goal::kRobust;
  }
}

SolveOptions ReadSolveOptions(const v1::SolveRequest& request, const Mechanism& mechanism,
                              Faults& faults) {
  const SolveOptions options = {.goal = ReadGoal(request.goal()),
                                .relaxed = request.relaxed(),
                                .reference = request.nearest_optimum()
                                                 ? RegretReference::kNearest
                                                 : RegretReference::kApplicantsFavourite,
                                .nu = ReadNu(request, faults)};
  if (CheckEnum("goal", request.goal(), faults)) faults.Append(mechanism.ObjectionsTo(options));
  return options;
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
    *written.mutable_statistics() = WriteStatistics(Round(market), segment.matching);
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
  const SolveOptions options = ReadSolveOptions(request, market.mechanism(), faults);
  Scenarios scenarios = market.ScenariosFor(request, faults);
  RETURN_IF_ERROR(faults.ToStatus());

  ASSIGN_OR_RETURN(const std::shared_ptr<const Forecast> forecast,
                   market.ForecastFor(std::move(scenarios), options.reference, work));
  ASSIGN_OR_RETURN(const Matching matching, market.mechanism().Solve(options, *forecast, work));

  v1::Matching response;
  absl::StatusOr<v1::Score> score;
  RETURN_IF_ERROR(work.Both(
      std::ssize(matching), [&] { response = WriteMatching(Round(market.market()), matching); },
      [&] { score = WriteScore(*forecast, matching, options.nu, work); }));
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

  const Mechanism& mechanism = market.mechanism();
  ASSIGN_OR_RETURN(Frontier frontier,
                   mechanism.TraceFrontier(*forecast, /*relaxed=*/false, {}, work));
  v1::Frontier response;
  if (request.relaxed()) {
    ASSIGN_OR_RETURN(Frontier relaxed,
                     mechanism.TraceFrontier(*forecast, /*relaxed=*/true, relaxed_limits, work));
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
