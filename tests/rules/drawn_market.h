// Seeded markets with rules, of any size. Those of ruled_market.h are small enough for exhaustive
// search; these are for comparing an algorithm with a plainer one.

#ifndef STEADYMATCH_TESTS_RULES_DRAWN_MARKET_H_
#define STEADYMATCH_TESTS_RULES_DRAWN_MARKET_H_

#include <random>

#include "absl/status/statusor.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch::testing {

// A percentage is the chance that an agent has the rule.
struct MarketRecipe {
  int applicants = 0;
  int programs = 0;
  int most_seats = 0;
  int choices = 0;
  // Programs favour those who list them last, which gives many stable matchings.
  bool has_opposed_tastes = false;
  bool has_ties = false;
  int minimum_percent = 0;
  int reversion_percent = 0;
  int reserve_percent = 0;
  int guarantee_percent = 0;
  int caps = 0;
  int couples = 0;
};

// An error if the guarantees are too many, or the rules do not go together.
absl::StatusOr<Market> DrawMarket(std::mt19937& random, const MarketRecipe& recipe);

}  // namespace steadymatch::testing

#endif  // STEADYMATCH_TESTS_RULES_DRAWN_MARKET_H_
