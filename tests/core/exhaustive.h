// The model by its definitions and exhaustive search. It shares no logic with the core, and suits
// markets of up to about six applicants.

#ifndef STEADYMATCH_TESTS_CORE_EXHAUSTIVE_H_
#define STEADYMATCH_TESTS_CORE_EXHAUSTIVE_H_

#include <utility>
#include <vector>

#include "steadymatch/tests/core/plain_market.h"

namespace steadymatch::testing {

// All matchings of listed pairs within the capacities.
std::vector<Places> AllMatchings(const PlainMarket& market, const Departures& gone = {});

bool IsStable(const PlainMarket& market, const Places& places, const Departures& gone = {});

// The applicants' favourites first.
std::vector<Places> StableMatchings(const PlainMarket& market, const Departures& gone = {});

// The stable matchings of least social cost, the applicants' favourite first.
std::vector<Places> Optima(const PlainMarket& market, const Departures& gone = {});

// Whoever lost a partner to `gone` has the unmatched cost.
double SocialCost(const PlainMarket& market, const Places& places, const Departures& gone = {});

// Whoever lost a partner to `gone` keeps the promised cost.
double Regret(const PlainMarket& market, const Places& promised, const Places& ideal,
              const Departures& gone);

int Moves(const Places& published, const Places& repaired, const Departures& gone);

// The first of `candidates` with the least `value`; values within `tolerance` are equal.
template <typename Value>
Places Least(const std::vector<Places>& candidates, Value value, double tolerance = 0) {
  const Places* best = &candidates.front();
  double least = value(*best);
  for (const Places& candidate : candidates) {
    if (const double own = value(candidate); own < least - tolerance) {
      best = &candidate;
      least = own;
    }
  }
  return *best;
}

// The market must outlive it.
class ExhaustiveObjective {
 public:
  // With `nearest`, regret is against the nearest of a scenario's optima.
  ExhaustiveObjective(const PlainMarket& market, const Scenarios& scenarios, bool nearest = false);

  double ExpectedCost(const Places& places) const;
  double ExpectedRegret(const Places& places) const;
  double At(const Places& places, double nu) const {
    return nu * ExpectedCost(places) + (1 - nu) * ExpectedRegret(places);
  }

 private:
  const PlainMarket& market_;
  std::vector<std::pair<Scenario, std::vector<Places>>> optima_;
};

}  // namespace steadymatch::testing

#endif  // STEADYMATCH_TESTS_CORE_EXHAUSTIVE_H_
