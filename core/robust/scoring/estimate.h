// A matching's score in scenarios that the solver has not seen.

#ifndef STEADYMATCH_CORE_ROBUST_SCORING_ESTIMATE_H_
#define STEADYMATCH_CORE_ROBUST_SCORING_ESTIMATE_H_

#include <cstdint>
#include <span>

#include "steadymatch/core/market/market.h"
#include "steadymatch/core/robust/objective.h"
#include "steadymatch/core/robust/scenarios/baseline.h"
#include "steadymatch/core/robust/scenarios/differences.h"

namespace steadymatch {

// What the social cost gains when these go, and their partners are left unmatched.
double CostChangeFrom(const LeaverSet& leavers, const Market& market, const Matching& matching);

// Scores one matching in one scenario after another, in time linear in each one's difference. All
// arguments must outlive it.
class ScenarioScorer {
 public:
  ScenarioScorer(const Market& market, const Baseline& baseline, const Matching& matching);

  const CostVector& promised() const { return promised_; }
  ScorePart ScoreIn(const Difference& optimum) const;

 private:
  double Regret(Role role, int32_t index, Cost ideal) const;

  const Market& market_;
  const CostVector& baseline_;
  const Matching& matching_;
  CostVector promised_;
  ScorePart if_all_stay_;
};

struct Estimate {
  // The mean of equally likely outcomes, and the standard error of its objective.
  static Estimate Of(std::span<const ScorePart> outcomes, double nu);

  ScorePart mean;
  double standard_error = 0;
  int32_t samples = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SCORING_ESTIMATE_H_
