#include "steadymatch/core/relaxed/relaxed.h"

#include <algorithm>
#include <optional>
#include <random>
#include <utility>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/graph/assignment_auction.h"
#include "steadymatch/core/relaxed/relaxed_pairing.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/core/robust/prepared_market.h"
#include "steadymatch/tests/core/exhaustive.h"
#include "steadymatch/tests/core/plain_market.h"

namespace steadymatch::testing {
namespace {

using ::testing::Contains;

// Costs of a few tenths beside unmatched costs of a million, whose squares differ by 14 digits.
void SpreadCosts(PlainMarket& market) {
  for (const Role role : kRoles) {
    for (PlainAgent& agent : market[role]) {
      for (double& cost : agent.costs) cost /= 5;
      agent.unmatched_cost = 1e6;
    }
  }
}

Outlook OutlookOf(const Market& market, const Scenarios& scenarios) {
  Work work;
  const PreparedMarket prepared = PreparedMarket::Create(market, work).value();
  return Forecast::Create(prepared, scenarios, RegretReference::kApplicantsFavourite, work)
      .value()
      .outlook();
}

// The value of `places` must be the least of all, to nine digits.
template <typename Value>
void ExpectLeast(const std::vector<Places>& all, const Places& places, Value value) {
  ASSERT_THAT(all, Contains(places));
  const double least = value(Least(all, value));
  EXPECT_NEAR(value(places), least, 1e-9 * least + 1e-15);
}

void ExpectRelaxedOptimum(const PlainMarket& plain, const Scenarios& scenarios, double nu) {
  const Market market = plain.Build();
  const Outlook outlook = OutlookOf(market, scenarios);
  const Objective objective(market, outlook, nu);
  const ExhaustiveObjective exhaustive(plain, scenarios);
  Work work;
  // A market this small is mostly solved as a matrix, so try the auction as well.
  const Pairing pairing = RelaxedPairing(objective);
  for (const Matching& matching :
       {SolveRelaxed(objective, work).value(),
        pairing.MatchingOf(SolveByAuction(pairing.problem, 1, work).value())}) {
    ExpectLeast(AllMatchings(plain), PlacesOf(market, matching),
                [&](const Places& places) { return exhaustive.At(places, nu); });
  }
}

TEST(SolveRelaxed, AgreesWithExhaustiveSearch) {
  for (int seed = 0; seed < 200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    PlainMarket plain = RandomMarket(random, 4 + seed % 2);
    if (seed % 7 == 0) plain.programs.front().capacity += 3;
    ExpectRelaxedOptimum(plain, RandomScenarios(random, plain), 0.25 * (seed % 5));
  }
}

TEST(SolveRelaxed, KeepsSmallCostsBesideLargeOnes) {
  for (int seed = 0; seed < 100 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    PlainMarket plain = RandomMarket(random, 4);
    SpreadCosts(plain);
    ExpectRelaxedOptimum(plain, seed % 4 == 0 ? RandomScenarios(random, plain) : Scenarios(),
                         0.5 * (seed % 3));
  }
}

// The paper's assignment problem counts a pair twice, and so leaves these two single.
TEST(SolveRelaxed, CountsEachPairOnce) {
  PlainMarket plain;
  plain.applicants = plain.programs = {{.list = {0}, .costs = {3}, .unmatched_cost = 4}};
  const Market market = plain.Build();
  const Outlook outlook = OutlookOf(market, {});
  Work work;
  const Matching matching = SolveRelaxed({market, outlook, 1}, work).value();
  EXPECT_EQ(PlacesOf(market, matching), Places{0});
  EXPECT_DOUBLE_EQ(ScoreOf(market, outlook, matching).At(1), 18);
}

TEST(RematchRelaxed, AgreesWithExhaustiveSearch) {
  for (int seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    PlainMarket plain = RandomMarket(random, 5);
    if (seed % 3 == 0) SpreadCosts(plain);
    const Market market = plain.Build();
    const std::vector<Places> before = AllMatchings(plain);
    const Places& published = before[random() % before.size()];
    const Departures gone = RandomDepartures(random, plain, /*change_capacities=*/true);
    const auto rematch = [&](std::optional<double> penalty) {
      Work work;
      return PlacesOf(
          market,
          RematchRelaxed(market, MatchingOf(market, published), gone, penalty, work).value());
    };
    const auto cost = [&](const Places& places) { return SocialCost(plain, places, gone); };
    const auto moves = [&](const Places& places) { return Moves(published, places, gone); };

    std::vector<Places> after = AllMatchings(plain, gone);
    const double penalty = 0.7 * (seed % 10);
    ExpectLeast(after, rematch(penalty),
                [&](const Places& places) { return cost(places) + penalty * moves(places); });

    const int fewest = moves(Least(after, moves));
    std::erase_if(after, [&](const Places& places) { return moves(places) > fewest; });
    ExpectLeast(after, rematch(std::nullopt), cost);
    ExpectLeast(after, rematch(1e300), cost);
  }
}

TEST(RematchRelaxed, FillsAProgramOfTwoBillionSeats) {
  const Market market = Ring(3).Build();
  Work work;
  const Departures gone{.programs = {0, 2}, .capacities = {{1, 2'000'000'000}}};
  const Matching matching =
      RematchRelaxed(market, MatchingOf(market, {0, 1, 2}), gone, std::nullopt, work).value();
  EXPECT_EQ(PlacesOf(market, matching), (Places{1, 1, kNobody}));
}

}  // namespace
}  // namespace steadymatch::testing
