// Markets for tests, in plain numbers. Applicant i has the id "a<i>" and program i "p<i>", so the
// core numbers them the same way. Ties are broken in listed order.

#ifndef STEADYMATCH_TESTS_CORE_PLAIN_MARKET_H_
#define STEADYMATCH_TESTS_CORE_PLAIN_MARKET_H_

#include <cstdint>
#include <optional>
#include <random>
#include <vector>

#include "absl/functional/function_ref.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/scenarios.h"

namespace steadymatch::testing {

// Each applicant's program, or kNobody.
using Places = std::vector<Agent>;

struct PlainAgent {
  std::vector<Agent> list;
  std::vector<double> costs;  // Always given.
  double unmatched_cost = 0;
  int32_t capacity = 1;
};

struct PlainMarket : BySide<std::vector<PlainAgent>> {
  Market Build() const;
  // `add_rules` gets the spec, whose ids it may use.
  absl::StatusOr<Market> BuildWith(absl::FunctionRef<void(MarketSpec&)> add_rules) const;

  Norm norm = Norm::kL2;
  BySide<double> weights = {1, 1};
};

// A number from `least` to `most`, the same with every standard library.
int Draw(std::mt19937& random, int least, int most);

// The sides' tastes are mostly opposed, which gives several stable matchings. There are capacities,
// ties, one-sided entries and unacceptable pairs, both norms, and sometimes weights. Costs are
// multiples of a half, so that their squares add up exactly.
PlainMarket RandomMarket(std::mt19937& random, int max_applicants);

// Irving and Leather's market with `size` agents on each side, a power of two.
PlainMarket IrvingLeather(int size);

// Applicant i wants program i, then i + 1, where she is preferred. Each departure moves everyone.
PlainMarket Ring(int size);

// The three-by-three example of Jacobovic's paper.
PlainMarket PaperExample();

// Up to two applicants and one program leave; with `change_capacities` a capacity may change too.
Departures RandomDepartures(std::mt19937& random, const PlainMarket& market,
                            bool change_capacities);

// A single or a joint leave model.
Scenarios RandomScenarios(std::mt19937& random, const PlainMarket& market);

Places PlacesOf(const Market& market, const Matching& matching);
Matching MatchingOf(const Market& market, const Places& places);

}  // namespace steadymatch::testing

#endif  // STEADYMATCH_TESTS_CORE_PLAIN_MARKET_H_
