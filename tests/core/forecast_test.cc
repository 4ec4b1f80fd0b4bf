#include "steadymatch/core/robust/forecast.h"

#include <cmath>
#include <random>
#include <vector>

#include "gtest/gtest.h"
#include "steadymatch/tests/core/exhaustive.h"

namespace steadymatch::testing {
namespace {

struct Forecaster {
  Forecaster(const PlainMarket& plain, const Scenarios& scenarios,
             RegretReference reference = RegretReference::kApplicantsFavourite)
      : prepared(PreparedMarket::Create(plain.Build(), work).value()),
        forecast(Forecast::Create(prepared, scenarios, reference, work).value()) {}

  Score ScoreOf(const Places& places) {
    return forecast.ScoreOf(MatchingOf(prepared.market(), places), work).value();
  }
  Places Solve(double nu) {
    return PlacesOf(prepared.market(), forecast.SolveStable(nu, work).value());
  }
  Estimate EstimateOf(const Places& places, double nu) {
    return forecast.EstimateOf(MatchingOf(prepared.market(), places), nu, work).value().value();
  }

  Work work{2};
  PreparedMarket prepared;
  Forecast forecast;
};

Scenarios SampledModel(std::mt19937& random, const PlainMarket& plain, int32_t samples) {
  return Scenarios::Independent(
      {std::vector(plain.applicants.size(), 0.2), std::vector(plain.programs.size(), 0.1)}, samples,
      random());
}

// Reading the paper's Definition 1 literally would give the regrets 1.5, 6 and 18.
TEST(Forecast, GivesThePapersTable) {
  Forecaster paper(PaperExample(), Scenarios::Single({{0.75, 0, 0}, {0, 0, 0}}));
  const std::vector<Places> matchings = {{0, 1, 2}, {1, 2, 0}, {2, 0, 1}};
  const std::vector<ScorePart> table = {{34.5, 2.25}, {30, 6}, {34.5, 20.25}};
  for (size_t row = 0; row < table.size(); ++row) {
    EXPECT_DOUBLE_EQ(paper.ScoreOf(matchings[row]).expected_cost(), table[row].cost);
    EXPECT_DOUBLE_EQ(paper.ScoreOf(matchings[row]).expected_regret(), table[row].regret);
  }
  EXPECT_EQ(paper.Solve(5.0 / 11 - 1e-9), matchings[0]);
  EXPECT_EQ(paper.Solve(5.0 / 11), matchings[0]);
  EXPECT_EQ(paper.Solve(5.0 / 11 + 1e-9), matchings[1]);
}

TEST(Forecast, AgreesWithExhaustiveSearch) {
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 5);
    const Scenarios scenarios =
        seed % 4 == 0 ? SampledModel(random, plain, 6) : RandomScenarios(random, plain);
    Forecaster forecaster(plain, scenarios);
    const ExhaustiveObjective objective(plain, scenarios);
    const std::vector<Places> stable = StableMatchings(plain);
    for (const double nu : {0.0, 0.3, 0.5, 1.0}) {
      EXPECT_EQ(
          forecaster.Solve(nu),
          Least(stable, [&](const Places& places) { return objective.At(places, nu); }, 1e-9));
    }
    const std::vector<Places> all = AllMatchings(plain);
    for (int i = 0; i < 3; ++i) {
      const Places& places = all[random() % all.size()];
      EXPECT_NEAR(forecaster.ScoreOf(places).expected_cost(), objective.ExpectedCost(places), 1e-9);
      EXPECT_NEAR(forecaster.ScoreOf(places).expected_regret(), objective.ExpectedRegret(places),
                  1e-9);
    }
  }
}

TEST(Forecast, NearestOptimumAgreesWithExhaustiveSearch) {
  int made_a_difference = 0;
  for (int seed = 0, tried = 0; tried < 120; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    PlainMarket plain = seed % 20 == 0 ? IrvingLeather(4) : RandomMarket(random, 5);
    plain.norm = Norm::kL2;
    const Scenarios scenarios = RandomScenarios(random, plain);
    Forecaster forecaster(plain, scenarios, RegretReference::kNearest);
    bool has_ties = forecaster.prepared.baseline_ties() != nullptr;
    int64_t visits = 0;
    ASSERT_TRUE(forecaster.prepared
                    .ForEachOptimum(scenarios, {}, forecaster.work,
                                    [&](int64_t, const Difference& optimum) {
                                      has_ties |= optimum.ties != nullptr;
                                      ++visits;
                                      return absl::OkStatus();
                                    })
                    .ok());
    ASSERT_EQ(visits, scenarios.size());
    if (!has_ties) continue;
    ++tried;
    const ExhaustiveObjective objective(plain, scenarios, true);
    const std::vector<Places> stable = StableMatchings(plain);
    for (const double nu : {0.0, 0.4, 1.0}) {
      EXPECT_EQ(
          forecaster.Solve(nu),
          Least(stable, [&](const Places& places) { return objective.At(places, nu); }, 1e-9));
    }
    for (const Places& places : stable) {
      EXPECT_NEAR(forecaster.ScoreOf(places).expected_regret(), objective.ExpectedRegret(places),
                  1e-9);
    }
    made_a_difference += forecaster.Solve(0) != Forecaster(plain, scenarios).Solve(0);
  }
  EXPECT_GT(made_a_difference, 5);
}

TEST(Forecast, TheEstimateIsTheScoreOnFreshSamples) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 5);
    const Scenarios scenarios = SampledModel(random, plain, 5);
    const bool nearest = plain.norm == Norm::kL2 && seed % 2 == 0;
    Forecaster forecaster(
        plain, scenarios,
        nearest ? RegretReference::kNearest : RegretReference::kApplicantsFavourite);
    const ExhaustiveObjective fresh(plain, scenarios.Fresh(), nearest);
    const std::vector<Places> all = nearest ? StableMatchings(plain) : AllMatchings(plain);
    const Places& places = all[random() % all.size()];
    const Estimate estimate = forecaster.EstimateOf(places, 0.5);
    EXPECT_NEAR(estimate.mean.cost, fresh.ExpectedCost(places), 1e-9);
    EXPECT_NEAR(estimate.mean.regret, fresh.ExpectedRegret(places), 1e-9);
  }
}

// Every subset of the agents, with its exact probability.
Scenarios EnumerateIndependent(const LeaveRates& rates) {
  std::vector<Scenario> scenarios = {{1, {}}};
  for (const Role role : kRoles) {
    for (Agent agent = 0; agent < std::ssize(rates[role]); ++agent) {
      for (size_t i = 0, count = scenarios.size(); i < count; ++i) {
        Scenario leaves = scenarios[i];
        leaves.probability *= rates[role][agent];
        (role == Role::kApplicant ? leaves.leavers.applicants : leaves.leavers.programs)
            .push_back(agent);
        scenarios[i].probability *= 1 - rates[role][agent];
        scenarios.push_back(std::move(leaves));
      }
    }
  }
  return Scenarios::Joint(std::move(scenarios));
}

TEST(Forecast, SamplesApproachTheExactEnumerationAsTheStandardErrorSays) {
  constexpr int kMarkets = 30;
  double squared_errors = 0;
  for (int seed = 0; seed < kMarkets; ++seed) {
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 4);
    const Scenarios sampled = SampledModel(random, plain, 500);
    const ExhaustiveObjective exact(plain, EnumerateIndependent(sampled.Rates(0, 0)));
    Forecaster forecaster(plain, sampled);
    const Places places = forecaster.Solve(0.5);
    const Estimate estimate = forecaster.EstimateOf(places, 0.5);
    const double error = (estimate.mean.At(0.5) - exact.At(places, 0.5)) / estimate.standard_error;
    EXPECT_LT(std::abs(error), 4) << seed;
    EXPECT_NEAR(forecaster.ScoreOf(places).At(0.5), exact.At(places, 0.5),
                4 * estimate.standard_error);
    EXPECT_NE(forecaster.ScoreOf(places).At(0.5), estimate.mean.At(0.5));
    squared_errors += error * error;
  }
  EXPECT_NEAR(squared_errors / kMarkets, 1, 0.6);
}

}  // namespace
}  // namespace steadymatch::testing
