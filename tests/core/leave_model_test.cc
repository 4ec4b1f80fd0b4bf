// Uncertain rates, leaving that follows the place, and fitting both to past seasons.

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/core/season/fit.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/tests/core/plain_market.h"

namespace steadymatch::testing {
namespace {

// Everyone lists the programs in one order, so program i holds those at choice i + 1.
Market Ladder(const std::vector<int32_t>& capacities, int32_t applicants) {
  const auto listing = [](int32_t count) {
    PlainAgent agent = {std::vector<Agent>(count), std::vector<double>(count), 1.0 + count};
    std::iota(agent.list.begin(), agent.list.end(), 0);
    std::iota(agent.costs.begin(), agent.costs.end(), 1);
    return agent;
  };
  PlainMarket plain;
  plain.applicants.assign(applicants, listing(std::ssize(capacities)));
  for (const int32_t capacity : capacities) {
    plain.programs.push_back(listing(applicants));
    plain.programs.back().capacity = capacity;
  }
  return plain.Build();
}

LeaveRates EachApplicant(const Market& market, double rate) {
  return {std::vector(market.applicants().size(), rate),
          std::vector(market.programs().size(), 0.0)};
}

Scenarios ByPlace(const Market& market, std::vector<double> choices, double unplaced,
                  int32_t samples, uint64_t seed, double spread) {
  return Scenarios::Independent(
      EachApplicant(market, 0), samples, seed, spread,
      RatesByPlace{std::move(choices), unplaced, std::vector(market.applicants().size(), true)});
}

TEST(LeaveModel, ASpreadScalesAWholeSeasonByOneUniformFactor) {
  const Scenarios seasons =
      Scenarios::Independent({std::vector(20'000, 0.1), {}}, 200, 1, /*spread=*/0.5);
  std::vector<int> quarters(4);
  for (int64_t i = 0; i < seasons.size(); ++i) {
    const double rate = seasons.Leavers(i).applicants.size() / 20'000.0;
    ASSERT_NEAR(rate, 0.1, 0.06);
    ++quarters[std::clamp(static_cast<int>((rate - 0.05) / 0.025), 0, 3)];
  }
  EXPECT_THAT(quarters, ::testing::Each(::testing::AllOf(::testing::Ge(30), ::testing::Le(70))));
  // Of a factor from 0.5 to 1.5, the upper half leaves a certainty as it is.
  EXPECT_DOUBLE_EQ(Scenarios::Independent({{1.0}, {}}, 1, 1, 0.5).Rates(1, 0).applicants[0], 0.875);
}

TEST(LeaveModel, RatesFollowThePlaceButNotForThoseWithTheirOwn) {
  const Market market = Ladder({1, 1, 2}, 5);
  LeaveRates own = EachApplicant(market, 0);
  own.applicants[3] = 0.9;
  const Scenarios model = Scenarios::Independent(
      own, 5, 1, 0, RatesByPlace{{0.1, 0.2}, 0.5, {true, true, true, false, true}});
  const auto rates = [&](const Scenarios& scenarios, const Places& places) {
    return scenarios.Given(market, MatchingOf(market, places)).Rates(5, 3).applicants;
  };
  using ::testing::ElementsAre;
  EXPECT_THAT(rates(model, {0, 1, 2, 2, kNobody}), ElementsAre(0.1, 0.2, 0.2, 0.9, 0.5));
  EXPECT_THAT(rates(model.Halved(), {kNobody, 0, 2, 2, 1}),
              ElementsAre(0.25, 0.05, 0.1, 0.45, 0.1));

  Work work;
  const PreparedMarket prepared = PreparedMarket::Create(market, work).value();
  const Forecast forecast =
      Forecast::Create(prepared, model, RegretReference::kApplicantsFavourite, work).value();
  EXPECT_EQ(forecast.scenarios(),
            Scenarios::Independent({{0.1, 0.2, 0.2, 0.9, 0.5}, {0, 0, 0}}, 5, 1));
}

TEST(LeaveModel, SeasonsAreDrawnFromAListedModelByItsProbabilities) {
  const Scenarios model =
      Scenarios::Joint({{0.2, {.applicants = {0, 1}}}, {0.5, {.programs = {0}}}});
  const auto shares = [](const Scenarios& seasons) {
    std::vector<double> found(2);
    for (int64_t i = 0; i < seasons.size(); ++i) {
      found[0] += seasons.probability(i) * (seasons.Leavers(i).applicants.size() == 2);
      found[1] += seasons.probability(i) * seasons.Leavers(i).programs.size();
    }
    return found;
  };
  const auto near = ::testing::DoubleNear(0.03);
  EXPECT_THAT(shares(model.Seasons(4000, 0)), ::testing::Pointwise(near, {0.2, 0.5}));
  EXPECT_THAT(shares(model.Halved().Seasons(4000, 0)), ::testing::Pointwise(near, {0.1, 0.25}));
  EXPECT_NE(model.Seasons(50, 0), model.Seasons(50, 1));
}

LeaveFit FitSimulated(const Market& market, const Scenarios& truth) {
  const Matching published = ApplicantOptimal(market);
  const Scenarios seasons = truth.Given(market, published);
  std::vector<SeasonCounts> counts;
  counts.reserve(seasons.size());
  for (int64_t i = 0; i < seasons.size(); ++i) {
    counts.push_back(CountLeavers(Round(market), published, seasons.Leavers(i).leavers()));
  }
  return FitLeaveModel(counts);
}

TEST(Fit, ItsIntervalsCoverKnownRatesAsOftenAsTheyShould) {
  // The fourth choice is too thin for a class of its own.
  const Market market = Ladder({400, 200, 100, 3}, 803);
  const std::vector<double> truth = {0.04, 0.1, 0.25, 0.5};
  int covered = 0;
  for (int seed = 0; seed < 100; ++seed) {
    const LeaveFit fit = FitSimulated(market, ByPlace(market, {0.04, 0.1, 0.25}, 0.5, 4, seed, 0));
    ASSERT_THAT(fit.classes, ::testing::SizeIs(4));
    EXPECT_EQ(fit.classes[2].rate.count.agents, 4 * 103);
    EXPECT_EQ(fit.classes[3].first_choice, 0);
    for (size_t i = 0; i < truth.size(); ++i) {
      const FittedRate& rate = fit.classes[i].rate;
      EXPECT_NEAR(rate.count.rate(), truth[i], 0.1);
      covered += rate.low <= truth[i] && truth[i] <= rate.high;
    }
  }
  EXPECT_NEAR(covered, 380, 13);
}

TEST(Fit, RecoversTheSpreadBetweenSeasons) {
  const Market market = Ladder({1500, 1000}, 3000);
  EXPECT_NEAR(FitSimulated(market, ByPlace(market, {0.1, 0.2}, 0.4, 60, 1, 0.3)).spread, 0.3, 0.05);
  EXPECT_LT(FitSimulated(market, ByPlace(market, {0.1, 0.2}, 0.4, 60, 1, 0)).spread, 0.06);
}

TEST(Fit, ASmallSeasonHasOneRate) {
  const LeaveFit fit = FitLeaveModel({{{.by_choice = {{6, 0}, {3, 1}}, .unplaced = {1, 0}}}});
  ASSERT_THAT(fit.classes, ::testing::SizeIs(1));
  // Wilson's interval for 1 of 10.
  EXPECT_NEAR(fit.classes[0].rate.low, 0.0179, 1e-4);
  EXPECT_NEAR(fit.classes[0].rate.high, 0.4042, 1e-4);
}

}  // namespace
}  // namespace steadymatch::testing
