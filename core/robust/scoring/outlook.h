// All that the objective needs to know about a leave model, agent by agent.
//
// The objective is a sum over applicants and seats, and each term depends on that agent's own
// partner alone. So the scenario optima can be folded into a few numbers for each agent, once, and
// any nu and any matching be scored without them.

#ifndef STEADYMATCH_CORE_ROBUST_SCORING_OUTLOOK_H_
#define STEADYMATCH_CORE_ROBUST_SCORING_OUTLOOK_H_

#include <array>
#include <cstdint>
#include <vector>

#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/robust/scenarios/baseline.h"
#include "steadymatch/core/robust/scenarios/differences.h"
#include "steadymatch/core/robust/scoring/ideal_costs.h"

namespace steadymatch {

struct Outlook {
  // The probability of staying, by agent; 0 for whoever has left already.
  std::vector<double> applicant_stays;
  std::vector<double> program_stays;
  // The probability that both leave, by the applicant's entry. Empty if that never happens.
  std::vector<double> both_leave;

  // The costs in the scenario optima. Within a program they rise from seat to seat in every
  // scenario, so the best order of a cohort is by cost.
  IdealCosts applicants;
  IdealCosts seats;

  size_t MemoryBytes() const;
};

// Takes time linear in the scenarios' differences. Its arguments must outlive it.
class OutlookBuilder {
 public:
  OutlookBuilder(const Market& market, const Baseline& baseline);

  void Add(double probability, const Difference& optimum);

  size_t DistributionBytes() const {
    return applicants_.DistributionBytes() + seats_.DistributionBytes();
  }

  // The remaining probability goes to the baseline.
  Outlook Build() &&;

 private:
  void AddPairsThatLeave(double probability, const Difference& optimum);

  const Market& market_;
  const CostVector& centres_;
  LeaveRates leaves_;
  std::vector<double> both_leave_;
  IdealCosts::Builder applicants_;
  IdealCosts::Builder seats_;
  // A whole cohort often shifts by one seat, up or down. This holds, for each direction, how that
  // probability differs from the previous seat's; in fixed point, so that it cancels exactly.
  std::vector<std::array<int64_t, 2>> shift_changes_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SCORING_OUTLOOK_H_
