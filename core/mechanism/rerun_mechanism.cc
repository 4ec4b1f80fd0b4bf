#include "steadymatch/core/mechanism/rerun_mechanism.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/couples.h"
#include "steadymatch/core/round/statistics.h"

namespace steadymatch {

RerunMechanism::RerunMechanism(Market market, Rule rule)
    : market_(std::move(market)), rule_(rule) {}

Faults RerunMechanism::ObjectionsTo(const RepairOptions& options, const Round& round) const {
  Faults faults = Mechanism::ObjectionsTo(options, round);
  if (options.policy == RepairPolicy::kFewestMoves) {
    faults.Add("policy",
               absl::StrCat("the fewest-moves policy cannot honour the market's ", NameOf(rule_),
                            "; use the waiting-list or the reoptimize policy"));
  }
  return faults;
}

Solution RerunMechanism::SolutionOf(Match match, const Scenarios& scenarios) const {
  const auto appraise = [this, scenarios](const Matching& matching, Work& scoring) {
    return Appraise(Round(market_), matching, scenarios, /*nu=*/1, scoring);
  };
  return {.matching = std::move(match.matching), .appraise = appraise, .search = match.search};
}

absl::StatusOr<Match> RerunMechanism::Rematch(const RepairOptions& /*options*/, const Round& round,
                                              const Matching& /*published*/, Work& work) const {
  return ApplicantOptimalIn(round, work);
}

absl::StatusOr<Repairs> RerunMechanism::RematchesOf(const RepairOptions& /*options*/,
                                                    const Round& round, const Matching& published,
                                                    Work& /*work*/) const {
  const auto run_again = [this, &round](const Departures& leavers,
                                        Work& work) -> absl::StatusOr<Matching> {
    ASSIGN_OR_RETURN(Match match, ApplicantOptimalIn(
                                      Round(market_, Combine(round.departures(), leavers)), work));
    return std::move(match.matching);
  };
  return RepairsFromScratch(run_again, published);
}

absl::StatusOr<Frontiers> RerunMechanism::TraceFrontiers(
    const Scenarios& /*scenarios*/, const std::optional<FrontierLimits>& /*relaxed*/,
    Work& /*work*/) const {
  return InvalidField(
      "market",
      absl::StrCat("has ", NameOf(rule_), ", under which there is no regret and so no frontier"));
}

absl::StatusOr<Appraisal> RerunMechanism::Appraise(const Round& round, const Matching& matching,
                                                   const Scenarios& scenarios, double /*nu*/,
                                                   Work& work) const {
  const Round scored(market_, Audit(round, matching).WithExtraSeatsAsCapacity());
  std::optional<Market> remaining;
  if (!scored.departures().empty()) remaining = scored.AsMarket();
  const Scenarios model = scenarios.Given(market_, first_matching());
  double cost = StatisticsOf(Audit(scored, matching)).social_cost();
  for (int64_t index = 0; index < model.size(); ++index) {
    RETURN_IF_ERROR(work.Check());
    const Departures gone = model.Leavers(index);
    cost += model.probability(index) *
            (CostChangeFrom(gone.leavers(), remaining ? *remaining : market_, matching) +
             CostChangeOfCouples(scored, matching, gone.leavers()));
  }
  Appraisal appraisal = {.has_regret = false};
  appraisal.score.applicants.cost = std::max(cost, 0.0);
  return appraisal;
}

}  // namespace steadymatch
