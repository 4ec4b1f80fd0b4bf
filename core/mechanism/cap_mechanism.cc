#include "steadymatch/core/mechanism/cap_mechanism.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/statistics.h"
#include "steadymatch/core/stable/capped_acceptance.h"

namespace steadymatch {

CapMechanism::CapMechanism(Market market)
    : market_(std::move(market)),
      favourite_{CappedAcceptance(Round(market_), Role::kApplicant),
                 CappedAcceptance(Round(market_), Role::kProgram)},
      bytes_(market_.MemoryBytes() + BytesOf(favourite_.applicants, favourite_.programs)) {}

Survey CapMechanism::survey() const {
  return {.least_cost = favourite_.applicants,
          .has_one_stable_matching = favourite_.applicants == favourite_.programs};
}

Faults CapMechanism::ObjectionsTo(const SolveOptions& options) const {
  Faults faults = Mechanism::ObjectionsTo(options);
  // With overbooking, it is the market of the larger capacities that is asked.
  if (!faults.empty() || options.overbook || favourite_.applicants == favourite_.programs) {
    return faults;
  }
  if (options.goal == Goal::kProgramOptimal) {
    ObjectToShortPrograms(faults);
  } else if (options.goal != Goal::kApplicantOptimal) {
    faults.Add("goal",
               "under shared caps, a market with several stable matchings has only "
               "GOAL_APPLICANT_OPTIMAL and GOAL_PROGRAM_OPTIMAL");
  }
  return faults;
}

void CapMechanism::ObjectToShortPrograms(Faults& faults) const {
  const Round round(market_);
  const Audit settled_for(round, favourite_.applicants);
  const Audit asked_for(round, favourite_.programs);
  for (Agent program = 0; program < market_.programs().size(); ++program) {
    const int32_t minimum = market_.rules().of(program).min_size;
    if (asked_for.admitted(program) >= std::min(minimum, settled_for.admitted(program))) continue;
    faults.Add("goal",
               absl::StrCat("GOAL_PROGRAM_OPTIMAL cannot honour the minimum sizes: under the "
                            "shared caps it leaves ",
                            market_.program_ids().Describe(program), " with ",
                            asked_for.admitted(program), " of ", minimum));
  }
}

Faults CapMechanism::ObjectionsTo(const RepairOptions& options, const Round& round) const {
  Faults faults = Mechanism::ObjectionsTo(options, round);
  if (options.policy == RepairPolicy::kFewestMoves) {
    faults.Add("policy",
               "the fewest-moves policy cannot honour the market's shared caps; use the "
               "waiting-list or the reoptimize policy");
  }
  return faults;
}

Matching CapMechanism::ApplicantOptimalIn(const Round& round) const {
  return CappedAcceptance(round, Role::kApplicant);
}

absl::StatusOr<Solution> CapMechanism::SolveWithinCapacities(const SolveOptions& options,
                                                             const Scenarios& scenarios,
                                                             Work& /*work*/) const {
  return Solution{
      .matching =
          favourite_[options.goal == Goal::kProgramOptimal ? Role::kProgram : Role::kApplicant],
      .appraise = [this, scenarios, nu = options.nu](const Matching& matching, Work& scoring) {
        return Appraise(Round(market_), matching, scenarios, nu, scoring);
      }};
}

absl::StatusOr<Matching> CapMechanism::Rematch(const RepairOptions& /*options*/, const Round& round,
                                               const Matching& /*published*/,
                                               Work& /*work*/) const {
  return ApplicantOptimalIn(round);
}

absl::StatusOr<Repairs> CapMechanism::RematchesOf(const RepairOptions& /*options*/,
                                                  const Round& round, const Matching& published,
                                                  Work& /*work*/) const {
  const auto run_again = [this, &round](const Departures& leavers, Work&) {
    return ApplicantOptimalIn(Round(market_, Combine(round.departures(), leavers)));
  };
  return RepairsFromScratch(run_again, published);
}

absl::StatusOr<Frontiers> CapMechanism::TraceFrontiers(
    const Scenarios& /*scenarios*/, const std::optional<FrontierLimits>& /*relaxed*/,
    Work& /*work*/) const {
  return InvalidField("market",
                      "has shared caps, under which there is no regret and so no frontier");
}

absl::StatusOr<Appraisal> CapMechanism::Appraise(const Round& round, const Matching& matching,
                                                 const Scenarios& scenarios, double /*nu*/,
                                                 Work& work) const {
  const Round scored(market_, Audit(round, matching).WithExtraSeatsAsCapacity());
  std::optional<Market> remaining;
  if (!scored.departures().empty()) remaining = scored.AsMarket();
  const Scenarios model = scenarios.Given(market_, favourite_.applicants);
  double cost = StatisticsOf(Audit(scored, matching)).social_cost();
  for (int64_t index = 0; index < model.size(); ++index) {
    RETURN_IF_ERROR(work.Check());
    cost += model.probability(index) * CostChangeFrom(model.Leavers(index).leavers(),
                                                      remaining ? *remaining : market_, matching);
  }
  Appraisal appraisal = {.has_regret = false};
  appraisal.score.applicants.cost = std::max(cost, 0.0);
  return appraisal;
}

}  // namespace steadymatch
