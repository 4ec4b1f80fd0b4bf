// Markets of some dozens of applicants under any rules, and what may happen to them in a season.
// They are too large for exhaustive search, and large enough for long chains and several vacancies
// at one program.

#ifndef STEADYMATCH_TESTS_RULES_RANDOM_SEASON_H_
#define STEADYMATCH_TESTS_RULES_RANDOM_SEASON_H_

#include <random>
#include <set>

#include "steadymatch/core/mechanism/mechanism.h"

namespace steadymatch::testing {

// Refused if the rules do not go together.
absl::StatusOr<Market> RandomMarketUnder(std::mt19937& random, const std::set<Rule>& rules,
                                         BySide<bool> ties, int most_applicants);

enum class Start {
  kStable,
  kOverbooked,
  kBeforeLateArrivals,  // Stable but for some who are unplaced.
  kArbitrary,
};
Matching RandomPublication(std::mt19937& random, const Mechanism& mechanism, Start start);

// Besides applicants who leave.
struct Happenings {
  bool closures = false;
  bool settling = false;
  bool capacity_changes = false;
};
// All departures so far, with those of one more round.
Departures AfterRandomRound(std::mt19937& random, const Round& round, const Matching& matching,
                            Happenings happenings);

}  // namespace steadymatch::testing

#endif  // STEADYMATCH_TESTS_RULES_RANDOM_SEASON_H_
