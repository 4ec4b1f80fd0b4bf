#include "steadymatch/core/mechanism/lattice_mechanism.h"

#include <optional>

#include "absl/base/macros.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/relaxed/relaxed.h"
#include "steadymatch/core/robust/solvers/robust_stable.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/core/stable/deferred_acceptance.h"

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
  return stable ? IsFeasibleAndStable(round, result) : Audit(round, result).IsFeasible();
}

}  // namespace

Faults LatticeMechanism::ObjectionsTo(const SolveOptions& options) const {
  Faults faults;
  if (const auto name = StableOnlyName(options.goal); name.has_value() && options.relaxed) {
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

Faults LatticeMechanism::ObjectionsTo(const RepairOptions& options) const {
  Faults faults;
  if (options.move_penalty.has_value() && options.policy != RepairPolicy::kRelaxed) {
    faults.Add("move_penalty", "needs the relaxed policy");
  }
  return faults;
}

absl::StatusOr<Matching> LatticeMechanism::Solve(const SolveOptions& options,
                                                 const Forecast& forecast, Work& work) const {
  ABSL_ASSERT(ObjectionsTo(options).empty() && forecast.reference() == options.reference);
  ASSIGN_OR_RETURN(Matching matching, Pursue(options, forecast, work));
  ABSL_ASSERT(KeepsItsPromise(Round(prepared_.market()), matching, !options.relaxed));
  return matching;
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
                                                  const Matching& published, Work& work) const {
  ABSL_ASSERT(ObjectionsTo(options).empty());
  work.BeginStage("Repairing the matching");
  ASSIGN_OR_RETURN(Matching repaired, Apply(options, round, published, work));
  ABSL_ASSERT(KeepsItsPromise(round, repaired, RestoresStability(options.policy)));
  return repaired;
}

absl::StatusOr<Matching> LatticeMechanism::Apply(const RepairOptions& options, const Round& round,
                                                 const Matching& published, Work& work) const {
  switch (options.policy) {
    case RepairPolicy::kFewestMoves:
      return FewestMoves(round.market(), FindLattice(round), published, work);
    case RepairPolicy::kReoptimize:
      return prepared_.Optimum(round.departures(), work);
    case RepairPolicy::kRelaxed:
      return RematchRelaxed(round, published, options.move_penalty, work);
  }
  return absl::InternalError("no such policy");
}

absl::StatusOr<Frontier> LatticeMechanism::TraceFrontier(const Forecast& forecast, bool relaxed,
                                                         const FrontierLimits& limits,
                                                         Work& work) const {
  const Market& market = prepared_.market();
  const Outlook& outlook = forecast.outlook();
  if (relaxed) {
    const auto solve = [&](double nu) {
      return SolveRelaxed(Objective(market, outlook, nu), work);
    };
    return steadymatch::TraceFrontier(market, outlook, solve, limits, work);
  }
  work.BeginStage("Tracing the frontier");
  const RobustStable robust(market, prepared_.lattice(), outlook);
  const auto solve = [&](double nu) { return robust.Solve(nu, work); };
  return steadymatch::TraceFrontier(market, outlook, solve, limits, work);
}

absl::StatusOr<Risk> LatticeMechanism::AssessRisk(const Round& round, const Matching& published,
                                                  const Scenarios& scenarios, Work& work) const {
  const Market remaining = round.AsMarket();
  return steadymatch::AssessRisk(remaining, FindLattice(remaining), published, scenarios, work);
}

}  // namespace steadymatch
