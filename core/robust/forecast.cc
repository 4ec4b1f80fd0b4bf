#include "steadymatch/core/robust/forecast.h"

#include <algorithm>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/robust/solvers/robust_stable.h"

namespace steadymatch {

Scenarios ScenariosOfObjective(const PreparedMarket& prepared, Scenarios scenarios) {
  if (!scenarios.follows_places()) return scenarios;
  return scenarios.Given(prepared.market(), prepared.lattice().applicant_optimal);
}

Forecast::Forecast(const PreparedMarket& prepared, Scenarios scenarios, RegretReference reference)
    : prepared_(&prepared),
      scenarios_(std::move(scenarios)),
      reference_(reference),
      tied_(prepared) {}

absl::StatusOr<Forecast> Forecast::Create(const PreparedMarket& prepared, Scenarios scenarios,
                                          RegretReference reference, Work& work) {
  Forecast forecast(prepared, ScenariosOfObjective(prepared, std::move(scenarios)), reference);
  const Scenarios& model = forecast.scenarios_;
  const auto keep_ties = [&](const Difference& optimum, double probability) {
    const bool matters =
        reference == RegretReference::kNearest && optimum.ties != nullptr && probability > 0;
    return matters ? forecast.tied_.Add(optimum, probability, work) : absl::OkStatus();
  };

  work.BeginStage("Solving the scenarios", model.size() * (model.sampled() ? 2 : 1));
  OutlookBuilder outlook(prepared.market(), prepared.baseline());
  RETURN_IF_ERROR(
      prepared.ForEachOptimum(model, {}, work, [&](int64_t index, const Difference& optimum) {
        const double probability = model.probability(index);
        outlook.Add(probability, optimum);
        RETURN_IF_ERROR(work.CheckMemory(outlook.DistributionBytes(),
                                         "the distributions of NORM_L1; use fewer scenarios"));
        return keep_ties(optimum, probability);
      }));
  RETURN_IF_ERROR(keep_ties({.ties = prepared.baseline_ties()}, model.nobody_leaves()));
  forecast.outlook_ = std::move(outlook).Build();

  if (model.sampled()) {
    ASSIGN_OR_RETURN(forecast.fresh_optima_,
                     prepared.Optima(model.Fresh(), Budget::For(prepared.market()), work));
  }
  return forecast;
}

absl::StatusOr<Matching> Forecast::SolveStable(double nu, Work& work) const {
  work.BeginStage("Choosing the stable matching");
  if (!tied_.scenarios().empty()) return tied_.Solve(outlook_, nu, work);
  return RobustStable(prepared_->market(), prepared_->lattice(), outlook_).Solve(nu, work);
}

absl::StatusOr<Score> Forecast::ScoreOf(const Matching& matching, Work& work) const {
  const Market& market = prepared_->market();
  Score score = steadymatch::ScoreOf(market, outlook_, matching);
  if (tied_.scenarios().empty()) return score;
  const CostVector promised = CostsOf(market, matching);
  for (const TiedScenario& scenario : tied_.scenarios()) {
    RETURN_IF_ERROR(work.Check());
    ASSIGN_OR_RETURN(const BySide<double> change, scenario.RegretChange(market, promised, work));
    for (const Role role : kRoles) score[role].regret += scenario.probability * change[role];
  }
  for (const Role role : kRoles) score[role].regret = std::max(score[role].regret, 0.0);
  return score;
}

absl::StatusOr<std::optional<Estimate>> Forecast::EstimateOf(const Matching& matching, double nu,
                                                             Work& work) const {
  if (!scenarios_.sampled()) return std::nullopt;
  const Market& market = prepared_->market();
  const ScenarioScorer scorer(market, prepared_->baseline(), matching);
  std::vector<ScorePart> outcomes(scenarios_.size());
  const auto score = [&](int64_t index, const Difference& optimum) -> absl::Status {
    outcomes[index] = scorer.ScoreIn(optimum);
    if (reference_ != RegretReference::kNearest || optimum.ties == nullptr) return absl::OkStatus();
    ASSIGN_OR_RETURN(const TiedScenario tied, TiedScenario::Create(*prepared_, optimum, 1, work));
    ASSIGN_OR_RETURN(const BySide<double> change,
                     tied.RegretChange(market, scorer.promised(), work));
    outcomes[index].regret += change.applicants + change.programs;
    return absl::OkStatus();
  };
  work.BeginStage("Scoring on fresh samples", scenarios_.size());
  RETURN_IF_ERROR(prepared_->ForEachOptimum(scenarios_.Fresh(), fresh_optima_, work, score));
  return Estimate::Of(outcomes, nu);
}

size_t Forecast::MemoryBytes() const {
  return scenarios_.MemoryBytes() + outlook_.MemoryBytes() + fresh_optima_.MemoryBytes() +
         tied_.MemoryBytes();
}

}  // namespace steadymatch
