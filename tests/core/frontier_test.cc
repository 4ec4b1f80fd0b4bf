#include "steadymatch/core/robust/frontier.h"

#include <random>
#include <vector>

#include "gtest/gtest.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/tests/core/exhaustive.h"

namespace steadymatch::testing {
namespace {

TEST(Frontier, ThePapersExampleBreaksAtFiveElevenths) {
  Work work;
  const PreparedMarket prepared = PreparedMarket::Create(PaperExample().Build(), work).value();
  const Forecast forecast = Forecast::Create(prepared, Scenarios::Single({{0.75, 0, 0}, {0, 0, 0}}),
                                             RegretReference::kApplicantsFavourite, work)
                                .value();
  const auto solve = [&](double nu) { return forecast.SolveStable(nu, work); };
  const Frontier frontier =
      TraceFrontier(prepared.market(), forecast.outlook(), solve, {}, work).value();
  ASSERT_EQ(frontier.segments.size(), 2U);
  EXPECT_DOUBLE_EQ(frontier.segments[0].nu_max, 5.0 / 11);
  EXPECT_EQ(frontier.solved_at.size(), 3U);
}

// All matchings give far more segments than the stable ones do.
TEST(Frontier, IsTheLowerEnvelopeToWithinItsGap) {
  int with_many_segments = 0;
  int with_gap = 0;
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 5);
    Work work;
    const PreparedMarket prepared = PreparedMarket::Create(plain.Build(), work).value();
    const Market& market = prepared.market();
    const Forecast forecast = Forecast::Create(prepared, RandomScenarios(random, plain),
                                               RegretReference::kApplicantsFavourite, work)
                                  .value();
    const std::vector<Places> all = AllMatchings(plain);
    const auto objective = [&](const Matching& matching, double nu) {
      return ScoreOf(market, forecast.outlook(), matching).At(nu);
    };
    const auto solve = [&](double nu) -> absl::StatusOr<Matching> {
      return MatchingOf(market, Least(all, [&](const Places& places) {
                          return objective(MatchingOf(market, places), nu);
                        }));
    };
    const FrontierLimits limits =
        seed % 2 == 0 ? FrontierLimits() : FrontierLimits{.max_points = 2};
    const Frontier frontier =
        TraceFrontier(market, forecast.outlook(), solve, limits, work).value();
    EXPECT_TRUE(seed % 2 == 1 || frontier.gap == 0);
    with_many_segments += frontier.segments.size() > 2;
    // A gap of 1 would allow any matching.
    with_gap += frontier.gap > 0 && frontier.gap < 1;
    double reached = 0;
    for (const Frontier::Segment& segment : frontier.segments) {
      EXPECT_EQ(segment.nu_min, reached);
      EXPECT_GT(segment.nu_max, segment.nu_min);
      reached = segment.nu_max;
      for (const double nu : {segment.nu_min, segment.nu_max}) {
        EXPECT_LE(objective(segment.matching, nu) * (1 - frontier.gap),
                  objective(*solve(nu), nu) + 1e-9);
      }
    }
    EXPECT_EQ(reached, 1);
  }
  EXPECT_GT(with_many_segments, 5);
  EXPECT_GT(with_gap, 30);
}

}  // namespace
}  // namespace steadymatch::testing
