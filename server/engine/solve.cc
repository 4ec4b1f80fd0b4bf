// Solve and TraceFrontier.

#include <optional>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/overbooking.h"
#include "steadymatch/server/engine/read/repair_options.h"
#include "steadymatch/server/engine/read/request_fields.h"
#include "steadymatch/server/engine/write/write_results.h"
#include "steadymatch/server/engine/write/write_searches.h"

namespace steadymatch::server {
namespace {

constexpr FrontierLimits kRelaxedFrontierDefaults = {.tolerance = 0.001, .max_points = 9};

std::optional<Goal> ReadGoal(v1::Goal goal, Goal by_default, Faults& faults) {
  switch (goal) {
    case v1::GOAL_UNSPECIFIED:
      return by_default;
    case v1::GOAL_ROBUST:
      return Goal::kRobust;
    case v1::GOAL_APPLICANT_OPTIMAL:
      return Goal::kApplicantOptimal;
    case v1::GOAL_PROGRAM_OPTIMAL:
      return Goal::kProgramOptimal;
    case v1::GOAL_LEAST_COST:
      return Goal::kLeastCost;
    case v1::GOAL_MINIMAX:
      return Goal::kMinimax;
    default:
      AddUnknownValueFault("goal", goal, faults);
      return std::nullopt;
  }
}

SolveOptions ReadSolveOptions(const v1::SolveRequest& request, const Mechanism& mechanism,
                              Faults& faults) {
  SolveOptions options = {.relaxed = request.relaxed(), .nu = ReadNu(request, faults)};
  if (request.nearest_optimum()) options.reference = RegretReference::kNearest;
  const std::optional<WaitingOrder> order = ReadWaitingOrder(request.waiting_order(), faults);
  if (request.has_overbook_risk()) {
    CheckRisk("overbook_risk", request.overbook_risk(), faults);
    options.overbook = {request.overbook_risk(), order};
  } else if (order) {
    faults.Add("waiting_order", "needs overbook_risk; a later round takes its own");
  }
  const Goal by_default = options.overbook ? Goal::kApplicantOptimal : mechanism.default_goal();
  if (const std::optional<Goal> goal = ReadGoal(request.goal(), by_default, faults)) {
    options.goal = *goal;
    faults.Append(mechanism.ObjectionsTo(options));
  }
  return options;
}

DependsOn WhatDecides(const SolveOptions& options) {
  const bool is_robust = options.goal == Goal::kRobust;
  return {.balance_of_sides =
              options.goal != Goal::kApplicantOptimal && options.goal != Goal::kProgramOptimal,
          .leave_model = is_robust,
          // What the summary says of the stable matchings does not hold for larger capacities.
          .nu_among_stable = is_robust && !options.relaxed && !options.overbook};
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
    const Round round(market);
    const Audit audit(round, segment.matching);
    *written.mutable_statistics() = WriteStatistics(audit, audit.FindInstabilities());
    if (!omit_assignments) WriteAssignments(audit, *written.mutable_assignments());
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

void AddOverbooking(const OverbookingPrice& price, double risk, const Scenarios& scenarios,
                    v1::Matching& response) {
  *response.mutable_overbooking() = WriteOverbooking(price, risk);
  WarnOfCertainRate(scenarios, price.orders.front().overbooked_if_half_leave.extra_seats,
                    *response.mutable_warnings());
}

}  // namespace

int64_t SeasonCountOf(const v1::SolveRequest& request) {
  const double risk = request.overbook_risk();
  return risk >= kLeastRisk && risk <= 1 ? 2 * SeasonsToRehearse({}, risk) : 0;
}

absl::StatusOr<v1::Matching> Solve(const LoadedMarket& market, const v1::SolveRequest& request,
                                   Work& work) {
  Faults faults;
  const SolveOptions options = ReadSolveOptions(request, market.mechanism(), faults);
  const Scenarios scenarios = market.ScenariosFor(request, faults);
  if (options.overbook) CheckSomeoneMayLeave(scenarios, "overbooking", faults);
  RETURN_IF_ERROR(faults.ToStatus());

  ASSIGN_OR_RETURN(const Solution solution, market.mechanism().Solve(options, scenarios, work));

  const Matching& matching = solution.matching;
  v1::Matching response;
  absl::StatusOr<Appraisal> appraisal;
  RETURN_IF_ERROR(work.Both(
      std::ssize(matching), [&] { response = WriteMatching(Round(market.market()), matching); },
      [&] { appraisal = solution.appraise(matching, work); }));
  RETURN_IF_ERROR(appraisal.status());
  *response.mutable_score() = WriteScore(*appraisal, options.nu);
  AddCoupleSearch(solution.search, market.market(), response);
  WriteWarnings(market.summary(), scenarios, WhatDecides(options), *response.mutable_warnings());
  if (request.goal() == v1::GOAL_UNSPECIFIED && !options.overbook &&
      market.mechanism().default_goal() != Goal::kRobust) {
    AddWarning(
        v1::WARNING_KIND_OTHER_DEFAULT_GOAL,
        market.market().rules().Has(Rule::kCouples)
            ? "This is the matching in which the applicants propose: with couples there is no "
              "regret to weigh, and so no robust one."
            : "This is the applicant-optimal matching: under shared caps there is no regret to "
              "weigh, and so no robust one.",
        *response.mutable_warnings());
  }
  if (solution.overbooking) {
    AddOverbooking(*solution.overbooking, request.overbook_risk(), scenarios, response);
  }
  if (request.has_inline_market()) *response.mutable_market_summary() = market.summary();
  return response;
}

absl::StatusOr<v1::Frontier> TraceFrontier(const LoadedMarket& market,
                                           const v1::TraceFrontierRequest& request, Work& work) {
  Faults faults;
  const FrontierLimits relaxed_limits = ReadRelaxedLimits(request, faults);
  const Scenarios scenarios = market.ScenariosFor(request, faults);
  RETURN_IF_ERROR(faults.ToStatus());
  ASSIGN_OR_RETURN(
      const Frontiers frontiers,
      market.mechanism().TraceFrontiers(
          scenarios, request.relaxed() ? std::optional(relaxed_limits) : std::nullopt, work));

  v1::Frontier response;
  if (frontiers.relaxed) WritePrices(frontiers.stable, *frontiers.relaxed, response);
  const Frontier& frontier = frontiers.relaxed ? *frontiers.relaxed : frontiers.stable;
  if (!request.omit_assignments()) {
    RETURN_IF_ERROR(work.CheckMemory(BytesOfAssignments(market.market(), frontier),
                                     "the frontier's assignments; set omit_assignments"));
  }
  WriteSegments(market.market(), frontier, request.omit_assignments(), response);
  WriteWarnings(
      market.summary(), scenarios,
      {.balance_of_sides = true, .leave_model = true, .nu_among_stable = !request.relaxed()},
      *response.mutable_warnings());
  return response;
}

}  // namespace steadymatch::server
