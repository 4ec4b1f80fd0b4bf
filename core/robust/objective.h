// The objective, nu * expected cost + (1 - nu) * expected regret. For any matching it is a
// constant, plus a term for each matched pair, plus the SeatTerm of each numbered seat, where a
// program's admitted applicants and empty seats take its seats in order of cost.

#ifndef STEADYMATCH_CORE_ROBUST_OBJECTIVE_H_
#define STEADYMATCH_CORE_ROBUST_OBJECTIVE_H_

#include "steadymatch/core/market/market.h"
#include "steadymatch/core/robust/scoring/outlook.h"

namespace steadymatch {

// The probability that both members of a pair stay.
double PairSurvives(const Market& market, const Outlook& outlook, Entry entry);

// A view: the market and the outlook must outlive it.
class Objective {
 public:
  // `nu` is from 0 to 1.
  Objective(const Market& market, const Outlook& outlook, double nu)
      : market_(market), outlook_(outlook), nu_(nu) {}

  const Market& market() const { return market_; }
  const Outlook& outlook() const { return outlook_; }
  double nu() const { return nu_; }

  // The regret of a seat that is promised `cost`; an empty one has its program's unmatched cost.
  // Within a program these terms form a Monge array in seat and cost.
  double SeatTerm(Seat seat, Cost cost) const {
    return (1 - nu_) * market_.programs().weight * outlook_.seats.Regret(seat, cost);
  }

 private:
  const Market& market_;
  const Outlook& outlook_;
  double nu_;
};

struct ScorePart {
  double At(double nu) const { return nu * cost + (1 - nu) * regret; }

  double cost = 0;
  double regret = 0;
};

struct Score : BySide<ScorePart> {
  double expected_cost() const { return applicants.cost + programs.cost; }
  double expected_regret() const { return applicants.regret + programs.regret; }
  double At(double nu) const { return nu * expected_cost() + (1 - nu) * expected_regret(); }
};

// Scores any matching of listed pairs within the capacities.
Score ScoreOf(const Market& market, const Outlook& outlook, const Matching& matching);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_OBJECTIVE_H_
