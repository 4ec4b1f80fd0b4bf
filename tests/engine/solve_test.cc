#include <algorithm>
#include <string>

#include "steadymatch/tests/engine/engine_fixture.h"

namespace steadymatch::server {
namespace {

constexpr char kSampled[] =
    "'leave_model': {'independent': {'default_applicant_probability': 0.1, 'samples': 20}}";

TEST(Solve, PursuesEachGoal) {
  Engine engine(PaperMarket());
  EXPECT_EQ(PairsOf(*engine.Solve("{'nu': 0}")), "m1-w1 m2-w2 m3-w3");
  EXPECT_EQ(PairsOf(*engine.Solve()), "m1-w2 m2-w3 m3-w1");
  EXPECT_DOUBLE_EQ(engine.Solve()->score().objective(), 18);
  EXPECT_EQ(PairsOf(*engine.Solve("{'goal': 'GOAL_APPLICANT_OPTIMAL'}")), "m1-w1 m2-w2 m3-w3");
  EXPECT_EQ(PairsOf(*engine.Solve("{'goal': 'GOAL_PROGRAM_OPTIMAL'}")), "m1-w3 m2-w1 m3-w2");
  EXPECT_EQ(PairsOf(*engine.Solve("{'goal': 'GOAL_LEAST_COST', 'nu': 0}")), "m1-w2 m2-w3 m3-w1");
  EXPECT_EQ(PairsOf(*engine.Solve("{'goal': 'GOAL_MINIMAX', 'nu': 0}")), "m1-w2 m2-w3 m3-w1");
  EXPECT_EQ(
      engine.Solve("{'goal': 'GOAL_LEAST_COST', 'relaxed': true}")->statistics().social_cost(), 24);
}

// The paper's assignment problem counts the pair twice, and would leave both single for 32.
TEST(Solve, RelaxedPairsTwoWhoAreBetterOffTogether) {
  Engine engine(FromJson<v1::Market>(R"({
    'applicants': [{'id': 'a', 'preferences': ['p'], 'costs': [3], 'unmatched_cost': 4}],
    'programs': [{'id': 'p', 'preferences': ['a'], 'costs': [3], 'unmatched_cost': 4}]})"));
  EXPECT_DOUBLE_EQ(engine.Solve("{'nu': 1, 'relaxed': true}")->score().objective(), 18);
}

TEST(Solve, AnEmptyMarketHasAnEmptyMatching) {
  Engine engine{v1::Market()};
  for (const char* request : {"{}", "{'relaxed': true}", "{'goal': 'GOAL_MINIMAX'}"}) {
    const v1::Matching result = *engine.Solve(request);
    EXPECT_TRUE(result.has_score()) << request;
    EXPECT_EQ(result.score().objective(), 0);
  }
  EXPECT_EQ(engine.TraceFrontier("{'relaxed': true}")->prices(0).ratio(), 1);
}

TEST(Solve, ReusesTheScenarioOptima) {
  Engine engine(PaperMarket());
  EXPECT_EQ(ComputedOptimaOf(engine.market()), 1 + 6);
  ASSERT_TRUE(engine.Solve().ok());
  ASSERT_TRUE(engine.Solve("{'leave_model': {'single': {'programs': {'w2': 0.5}}}}").ok());
  ASSERT_TRUE(engine.Solve("{'nearest_optimum': true}").ok());
  ASSERT_TRUE(
      engine
          .Rematch({},
                   "{'departures': {'applicants': ['m2']}, 'policy': 'REMATCH_POLICY_REOPTIMIZE'}")
          .ok());
  EXPECT_EQ(ComputedOptimaOf(engine.market()), 1 + 6);

  ASSERT_TRUE(engine.Solve(std::string("{") + kSampled + "}").ok());
  EXPECT_EQ(ComputedOptimaOf(engine.market()), 1 + 6 + 2 * 20);
  EXPECT_EQ(
      engine.Solve(std::string("{'nu': 0.9, ") + kSampled + "}")->score().estimate().samples(), 20);
  EXPECT_EQ(ComputedOptimaOf(engine.market()), 1 + 6 + 2 * 20);
}

TEST(Solve, AnUnpreparedMarketComputesOnlyWhatItNeeds) {
  Engine engine(PaperMarket(), {});
  ASSERT_TRUE(engine.Solve().ok());
  EXPECT_EQ(ComputedOptimaOf(engine.market()), 1 + 1);
}

TEST(Solve, IgnoresInputOrderThreadsAndPreparation) {
  v1::Market market =
      generate::Generate({.applicants = 1200, .seats = 1200, .priority_classes = 3}).value();
  Engine original(market, {.prepare = true}, 1);
  std::reverse(market.mutable_applicants()->begin(), market.mutable_applicants()->end());
  std::reverse(market.mutable_programs()->begin(), market.mutable_programs()->end());
  Engine shuffled(market, {}, 4);
  for (const std::string& request : {std::string("{}"), std::string("{'relaxed': true}"),
                                     std::string("{'relaxed': true, ") + kSampled + "}"}) {
    const v1::Matching expected = *original.Solve(request);
    EXPECT_EQ(expected.assignments_size() + expected.unplaced_size(), 1200);
    EXPECT_EQ(shuffled.Solve(request)->SerializeAsString(), expected.SerializeAsString());
  }
}

TEST(Solve, WarnsOfWhatAPlannerShouldKnow) {
  v1::Market market = FromJson<v1::Market>(R"({
    'applicants': [{'id': 'a', 'preferences': ['p', 'q']}],
    'programs': [{'id': 'p', 'preferences': ['a'], 'costs': [300]}, {'id': 'q'}]})");
  const v1::Matching result = *Engine(market).Solve();
  for (const v1::WarningKind kind :
       {v1::WARNING_KIND_ONE_SIDED_ENTRIES, v1::WARNING_KIND_SINGLE_STABLE_MATCHING,
        v1::WARNING_KIND_LOPSIDED_COSTS, v1::WARNING_KIND_NO_DEPARTURES}) {
    EXPECT_TRUE(Warns(result, kind)) << kind;
  }
  market.set_cost_scale(v1::COST_SCALE_RELATIVE);
  EXPECT_FALSE(Warns(*Engine(market).Solve(), v1::WARNING_KIND_LOPSIDED_COSTS));
  EXPECT_EQ(Engine(PaperMarket()).Solve()->warnings_size(), 0);
}

TEST(Solve, WeightsMultiplyAfterSquaring) {
  v1::Market market = PaperMarket();
  market.set_applicant_weight(10);
  const v1::Matching result = *Engine(market).Solve("{'goal': 'GOAL_LEAST_COST'}");
  EXPECT_EQ(result.statistics().applicant_cost(), 30);
  EXPECT_EQ(result.statistics().program_cost(), 27);
}

TEST(Solve, AnImprovedOrderCanBeStored) {
  v1::Market market =
      generate::Generate({.applicants = 400, .choices = 3, .priority_classes = 1}).value();
  market.set_tie_break(v1::TIE_BREAK_MULTIPLE_LOTTERY);
  market.set_improve_ties(true);
  Engine created(market);
  const v1::TieImprovement& improvement = SummaryOf(created.market()).tie_improvement();
  EXPECT_LT(improvement.after().applicant_cost(), improvement.before().applicant_cost());
  Engine reloaded(market, {.strict_order = StrictOrderOf(created.market())});
  const v1::Matching expected = *created.Solve();
  EXPECT_EQ(expected.assignments_size() + expected.unplaced_size(), 400);
  EXPECT_EQ(PairsOf(*reloaded.Solve()), PairsOf(expected));
}

TEST(TraceFrontier, GivesSegmentsAndThePriceOfStability) {
  Engine engine(PaperMarket());
  const v1::Frontier stable = *engine.TraceFrontier();
  ASSERT_EQ(stable.segments_size(), 2);
  EXPECT_DOUBLE_EQ(stable.segments(1).nu_min(), 5.0 / 11);
  EXPECT_EQ(PairsOf(stable.segments(1)), "m1-w2 m2-w3 m3-w1");

  const v1::Frontier relaxed = *engine.TraceFrontier("{'relaxed': true, 'tolerance': 0}");
  EXPECT_EQ(relaxed.gap(), 0);
  ASSERT_GE(relaxed.prices_size(), 3);
  for (const v1::PriceOfStability& price : relaxed.prices()) {
    const std::string nu = "{'nu': " + ::testing::PrintToString(price.nu());
    EXPECT_NEAR(price.ratio(),
                engine.Solve(nu + "}")->score().objective() /
                    engine.Solve(nu + ", 'relaxed': true}")->score().objective(),
                1e-4);
  }
}

}  // namespace
}  // namespace steadymatch::server
