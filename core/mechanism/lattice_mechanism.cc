#include "steadymatch/core/mechanism/lattice_mechanism.h"

#include <optional>
#include <utility>

#include "absl/base/macros.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/relaxed/relaxed.h"
#include "steadymatch/core/robust/solvers/robust_stable.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/core/waiting/waiting_list_repair.h"

namespace steadymatch {
namespace {

// The API's name for a goal that has no meaning without stability.
std::optional<const char*> StableOnlyName(Goal goal) {
  switch (goal) {
    case Goal::kApplicantOptimal:
      return "GOAL_APPLICANT_OPTIMAL";
    case Goal::kProgramOptimal:
      return "GOAL_PROGRAM_OPTIMAL";
    case Goal::kMinimax:
      return "GOAL_MINIMAX";
    case Goal::kRobust:
    case Goal::kLeastCost:
      break;
  }
  return std::nullopt;
}

bool KeepsItsPromise(const Round& round, const Matching& result, bool stable) {
  return stable ? IsFeasibleAndStableUnderTieBreak(round, result)
                : Audit(round, result).HasOnlyFeasiblePairs();
}

absl::StatusOr<Appraisal> AppraiseBy(const Forecast& forecast, const Matching& matching, double nu,
                                     Work& work) {
  Appraisal appraisal;
  ASSIGN_OR_RETURN(appraisal.score, forecast.ScoreOf(matching, work));
  ASSIGN_OR_RETURN(appraisal.estimate, forecast.EstimateOf(matching, nu, work));
  return appraisal;
}

}  // namespace

absl::StatusOr<std::unique_ptr<const Mechanism>> LatticeMechanism::Create(Market market,
                                                                          Preparation preparation,
                                                                          Work& work) {
  ASSIGN_OR_RETURN(PreparedMarket prepared, PreparedMarket::Create(std::move(market), work));
  if (preparation == Preparation::kAhead) {
    RETURN_IF_ERROR(prepared.PrecomputeSingleLeavers(Budget::For(prepared.market()), work));
  }
  return std::make_unique<const LatticeMechanism>(std::move(prepared));
}

LatticeMechanism::LatticeMechanism(PreparedMarket prepared)
    : prepared_(std::move(prepared)),
      prepared_bytes_(prepared_.MemoryBytes()),
      forecasts_(prepared_) {}

Survey LatticeMechanism::survey() const {
  return {.least_cost = prepared_.baseline().matching(),
          .rotation_count = prepared_.lattice().rotations.size(),
          .prepared_leaver_count = prepared_.precomputed_count()};
}

Faults LatticeMechanism::ObjectionsTo(const SolveOptions& options) const {
  Faults faults;
  if (options.relaxed && options.overbook) {
    faults.Add("relaxed", "cannot be overbooked, since waiting lists need a stable matching");
  } else if (const auto name = StableOnlyName(options.goal); name.has_value() && options.relaxed) {
    faults.Add("relaxed", absl::StrCat(*name,
                                       " is a stable matching by definition; only the robust and "
                                       "least-cost goals can be relaxed"));
  }
  if (options.reference != RegretReference::kNearest) return faults;
  if (options.relaxed) faults.Add("nearest_optimum", "cannot be combined with relaxed");
  if (options.goal != Goal::kRobust) faults.Add("nearest_optimum", "needs the robust goal");
  if (prepared_.market().norm() == Norm::kL1) {
    faults.Add("nearest_optimum", "needs the squared norm, but the market has NORM_L1");
  }
  return faults;
}

Faults LatticeMechanism::ObjectionsTo(const RepairOptions& options, const Round& round) const {
  Faults faults;
  if (options.move_penalty.has_value() && options.policy != RepairPolicy::kRelaxed) {
    faults.Add("move_penalty", "needs the relaxed policy");
  }
  if (options.waiting_order.has_value() && options.policy != RepairPolicy::kWaitingList) {
    faults.Add("waiting_order", "needs the waiting-list policy");
  }
  const std::vector<Agent>& settled = round.departures().settled;
  if (!settled.empty() && RestoresStability(options.policy)) {
    faults.Add("policy",
               absl::StrCat(market().applicant_ids().Describe(settled.front()),
                            " is settled, but the fewest-moves and reoptimize policies may have to "
                            "move anyone; use the waiting-list or the relaxed policy"));
  }
  return faults;
}

absl::StatusOr<Solution> LatticeMechanism::Solve(const SolveOptions& options,
                                                 const Scenarios& scenarios, Work& work) const {
  ABSL_ASSERT(ObjectionsTo(options).empty());
  return options.overbook ? SolveOverbooked(options, scenarios, work)
                          : SolveWithinCapacities(options, scenarios, work);
}

// All stable matchings for the larger capacities fill the same seats, so any goal keeps the extra
// seats that were chosen for the applicant-optimal one.
absl::StatusOr<Solution> LatticeMechanism::SolveOverbooked(const SolveOptions& options,
                                                           const Scenarios& scenarios,
                                                           Work& work) const {
  ASSIGN_OR_RETURN(const Matching overbooked,
                   Overbook(market(), *options.overbook, scenarios, work));
  const Round larger(market(), Audit(Round(market()), overbooked).WithExtraSeatsAsCapacity());
  ASSIGN_OR_RETURN(PreparedMarket prepared, PreparedMarket::Create(larger.AsMarket(), work));
  const auto mechanism = std::make_shared<const LatticeMechanism>(std::move(prepared));
  ASSIGN_OR_RETURN(Solution solution, mechanism->SolveWithinCapacities(options, scenarios, work));
  // Keeps the mechanism that the appraisal reads.
  solution.appraise = [mechanism, appraise = std::move(solution.appraise)](const Matching& matching,
                                                                           Work& scoring) {
    return appraise(matching, scoring);
  };
  ASSIGN_OR_RETURN(solution.overbooking,
                   PriceOf(market(), solution.matching, *options.overbook, scenarios, work));
  return solution;
}

absl::StatusOr<Solution> LatticeMechanism::SolveWithinCapacities(const SolveOptions& options,
                                                                 const Scenarios& scenarios,
                                                                 Work& work) const {
  ASSIGN_OR_RETURN(const std::shared_ptr<const Forecast> forecast,
                   forecasts_.FindOrCreate(scenarios, options.reference, work));
  Solution solution;
  ASSIGN_OR_RETURN(solution.matching, Pursue(options, *forecast, work));
  ABSL_ASSERT(KeepsItsPromise(Round(market()), solution.matching, !options.relaxed));
  solution.appraise = [forecast, nu = options.nu](const Matching& matching, Work& scoring) {
    return AppraiseBy(*forecast, matching, nu, scoring);
  };
  return solution;
}

absl::StatusOr<Matching> LatticeMechanism::Pursue(const SolveOptions& options,
                                                  const Forecast& forecast, Work& work) const {
  const Market& market = prepared_.market();
  switch (options.goal) {
    case Goal::kRobust:
      if (!options.relaxed) return forecast.SolveStable(options.nu, work);
      return SolveRelaxed(Objective(market, forecast.outlook(), options.nu), work);
    case Goal::kLeastCost: {
      if (!options.relaxed) return prepared_.baseline().matching();
      // If nobody leaves, the objective at nu = 1 is the social cost.
      const Outlook nobody_leaves = OutlookBuilder(market, prepared_.baseline()).Build();
      return SolveRelaxed(Objective(market, nobody_leaves, /*nu=*/1), work);
    }
    case Goal::kApplicantOptimal:
      return prepared_.lattice().applicant_optimal;
    case Goal::kProgramOptimal:
      return ProgramOptimal(market);
    case Goal::kMinimax:
      return Minimax(market, prepared_.lattice(), work);
  }
  return absl::InternalError("no such goal");
}

absl::StatusOr<Matching> LatticeMechanism::Repair(const RepairOptions& options, const Round& round,
                                                  const Publication& published, Work& work) const {
  ABSL_ASSERT(ObjectionsTo(options, round).empty());
  work.BeginStage("Repairing the matching");
  ASSIGN_OR_RETURN(Matching repaired, Apply(options, round, published, work));
  ABSL_ASSERT(KeepsItsPromise(round, repaired, RestoresStability(options.policy)));
  return repaired;
}

absl::StatusOr<Matching> LatticeMechanism::Apply(const RepairOptions& options, const Round& round,
                                                 const Publication& published, Work& work) const {
  switch (options.policy) {
    case RepairPolicy::kFewestMoves:
      return FewestMoves(round.market(), FindLattice(round), published.matching, work);
    case RepairPolicy::kReoptimize:
      return prepared_.Optimum(round.departures(), work);
    case RepairPolicy::kRelaxed:
      return RematchRelaxed(round, published.matching, options.move_penalty, work);
    case RepairPolicy::kWaitingList:
      return RepairByWaitingLists(round, published, options.order(), work);
  }
  return absl::InternalError("no such policy");
}

absl::StatusOr<Frontiers> LatticeMechanism::TraceFrontiers(
    const Scenarios& scenarios, const std::optional<FrontierLimits>& relaxed, Work& work) const {
  ASSIGN_OR_RETURN(const std::shared_ptr<const Forecast> forecast,
                   forecasts_.FindOrCreate(scenarios, RegretReference::kApplicantsFavourite, work));
  const Outlook& outlook = forecast->outlook();
  work.BeginStage("Tracing the frontier");
  Frontiers frontiers;
  const RobustStable robust(market(), prepared_.lattice(), outlook);
  const auto solve_stable = [&](double nu) { return robust.Solve(nu, work); };
  ASSIGN_OR_RETURN(frontiers.stable, TraceFrontier(market(), outlook, solve_stable, {}, work));
  if (!relaxed.has_value()) return frontiers;
  const auto solve_relaxed = [&](double nu) {
    return SolveRelaxed(Objective(market(), outlook, nu), work);
  };
  ASSIGN_OR_RETURN(frontiers.relaxed,
                   TraceFrontier(market(), outlook, solve_relaxed, *relaxed, work));
  return frontiers;
}

absl::StatusOr<Appraisal> LatticeMechanism::Appraise(const Round& round, const Matching& matching,
                                                     const Scenarios& scenarios, double nu,
                                                     Work& work) const {
  constexpr RegretReference kReference = RegretReference::kApplicantsFavourite;
  const Round scored(market(), Audit(round, matching).WithExtraSeatsAsCapacity());
  if (scored.departures().empty()) {
    ASSIGN_OR_RETURN(const std::shared_ptr<const Forecast> forecast,
                     forecasts_.FindOrCreate(scenarios, kReference, work));
    return AppraiseBy(*forecast, matching, nu, work);
  }
  ASSIGN_OR_RETURN(const PreparedMarket remaining, PreparedMarket::Create(scored.AsMarket(), work));
  ASSIGN_OR_RETURN(const Forecast forecast,
                   Forecast::Create(remaining, scenarios, kReference, work));
  return AppraiseBy(forecast, matching, nu, work);
}

absl::StatusOr<Risk> LatticeMechanism::AssessRisk(const RepairOptions& options, const Round& round,
                                                  const Publication& published,
                                                  const Scenarios& scenarios, Work& work) const {
  RepairModel model;
  ASSIGN_OR_RETURN(model.if_all_stay, Repair(options, round, published, work));
  std::optional<PreparedMarket> remaining;
  if (RestoresStability(options.policy) && !round.departures().empty()) {
    ASSIGN_OR_RETURN(remaining, PreparedMarket::Create(round.AsMarket(), work));
  }
  const PreparedMarket& prepared = remaining ? *remaining : prepared_;
  switch (options.policy) {
    case RepairPolicy::kFewestMoves:
      model.repairs = FewestMovesRepairs(prepared.market(), prepared.lattice(), published.matching);
      break;
    case RepairPolicy::kReoptimize:
      model.repairs = ReoptimizingRepairs(prepared, published.matching);
      break;
    case RepairPolicy::kRelaxed:
      model.repairs = RepairsFromScratch(
          [&](const Departures& leavers, Work& repairing) {
            const Round later(market(), Combine(round.departures(), leavers));
            return Apply(options, later, published, repairing);
          },
          published.matching);
      model.moves_nobody = Audit(round, published.matching).FindExtraSeats().empty();
      break;
    case RepairPolicy::kWaitingList:
      model.repairs = WaitingListRepairs(round, published, options.order());
      break;
  }
  return steadymatch::AssessRisk(round, published.matching, model, scenarios, work);
}

absl::StatusOr<std::optional<OfferChances>> LatticeMechanism::OfferChancesOf(
    Agent applicant, WaitingOrder order, const Round& round, const Publication& published,
    const Scenarios& scenarios, Work& work) const {
  const RepairOptions options = {.policy = RepairPolicy::kWaitingList, .waiting_order = order};
  ASSIGN_OR_RETURN(const Matching if_all_stay, Repair(options, round, published, work));
  return steadymatch::OfferChancesOf(applicant, published.matching, if_all_stay[applicant],
                                     WaitingListRepairs(round, published, order),
                                     scenarios.Given(market(), published.matching), work);
}

}  // namespace steadymatch
