#include "steadymatch/core/mechanism/lattice_mechanism.h"

#include <optional>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/relaxed/relaxed.h"
#include "steadymatch/core/robust/solvers/robust_stable.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/core/stable/deferred_acceptance.h"

namespace steadymatch {
namespace {

absl::StatusOr<Appraisal> AppraiseBy(const Forecast& forecast, const Matching& matching, double nu,
                                     Work& work) {
  Appraisal appraisal;
  ASSIGN_OR_RETURN(appraisal.score, forecast.ScoreOf(matching, work));
  ASSIGN_OR_RETURN(appraisal.estimate, forecast.EstimateOf(matching, nu, work));
  return appraisal;
}

}  // namespace

absl::StatusOr<std::unique_ptr<const LatticeMechanism>> LatticeMechanism::Create(
    Market market, Preparation preparation, Work& work) {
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
          .has_one_stable_matching = prepared_.lattice().rotations.empty(),
          .prepared_leaver_count = prepared_.precomputed_count()};
}

absl::StatusOr<Match> LatticeMechanism::ApplicantOptimalIn(const Round& round,
                                                           Work& /*work*/) const {
  return Match{DeferredAcceptance(round, Role::kApplicant).ToMatching()};
}

absl::StatusOr<Solution> LatticeMechanism::SolveWithinCapacities(const SolveOptions& options,
                                                                 const Scenarios& scenarios,
                                                                 Work& work) const {
  ASSIGN_OR_RETURN(const std::shared_ptr<const Forecast> forecast,
                   forecasts_.FindOrCreate(scenarios, options.reference, work));
  Solution solution;
  ASSIGN_OR_RETURN(solution.matching, Pursue(options, *forecast, work));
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

absl::StatusOr<Match> LatticeMechanism::Rematch(const RepairOptions& options, const Round& round,
                                                const Matching& published, Work& work) const {
  ASSIGN_OR_RETURN(Matching repaired, ApplyPolicy(options, round, published, work));
  return Match{std::move(repaired)};
}

absl::StatusOr<Matching> LatticeMechanism::ApplyPolicy(const RepairOptions& options,
                                                       const Round& round,
                                                       const Matching& published,
                                                       Work& work) const {
  switch (options.policy) {
    case RepairPolicy::kFewestMoves:
      if (round.departures().empty())
        return FewestMoves(market(), prepared_.lattice(), published, work);
      return FewestMoves(round.market(), FindLattice(round), published, work);
    case RepairPolicy::kReoptimize:
      return prepared_.Optimum(round.departures(), work);
    case RepairPolicy::kRelaxed:
      return RematchRelaxed(round, published, options.move_penalty, work);
    case RepairPolicy::kWaitingList:
      break;
  }
  return absl::InternalError("no such policy");
}

absl::StatusOr<Repairs> LatticeMechanism::RematchesOf(const RepairOptions& options,
                                                      const Round& round, const Matching& published,
                                                      Work& work) const {
  if (!RestoresStability(options.policy)) {
    const auto rematch = [this, &options, &round, &published](const Departures& leavers,
                                                              Work& repairing) {
      const Round later(market(), Combine(round.departures(), leavers));
      return ApplyPolicy(options, later, published, repairing);
    };
    return RepairsFromScratch(rematch, published);
  }
  std::shared_ptr<const PreparedMarket> remaining;
  if (!round.departures().empty()) {
    ASSIGN_OR_RETURN(PreparedMarket prepared, PreparedMarket::Create(round.AsMarket(), work));
    remaining = std::make_shared<const PreparedMarket>(std::move(prepared));
  }
  const PreparedMarket& prepared = remaining ? *remaining : prepared_;
  Repairs repairs = options.policy == RepairPolicy::kFewestMoves
                        ? FewestMovesRepairs(prepared.market(), prepared.lattice(), published)
                        : ReoptimizingRepairs(prepared, published);
  return Keeping(std::move(remaining), std::move(repairs));
}

absl::StatusOr<Frontiers> LatticeMechanism::TraceFrontiers(
    const Scenarios& scenarios, const std::optional<FrontierLimits>& relaxed, Work& work) const {
  RETURN_IF_ERROR(ObjectionsTo(SolveOptions{.relaxed = relaxed.has_value()}).ToStatus());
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

}  // namespace steadymatch
