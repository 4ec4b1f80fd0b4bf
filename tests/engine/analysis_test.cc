#include "steadymatch/tests/engine/engine_fixture.h"

namespace steadymatch::server {
namespace {

TEST(Evaluate, DescribesAnUnstableMatching) {
  Engine engine(PaperMarket());
  const v1::Evaluation result = *engine.Evaluate(
      FromJson<v1::Matching>("{'assignments': [{'applicant': 'm1', 'program': 'w1'}]}"),
      "{'nu': 1, 'max_blocking_pairs': 4}");
  EXPECT_EQ(result.statistics().blocking_pair_count(), 6);
  EXPECT_EQ(result.blocking_pairs_size(), 4);
  EXPECT_THAT(result.unplaced(), ::testing::ElementsAre("m2", "m3"));
  EXPECT_EQ(result.vacancies_size(), 2);
  EXPECT_DOUBLE_EQ(result.score().objective(), 0.25 * 74 + 0.75 * 80);
  EXPECT_DOUBLE_EQ(result.score().applicant_share(), 32.25 / 78.5);
}

TEST(Evaluate, EarlierDeparturesAreAsIfThoseAgentsNeverTookPart) {
  v1::Market market = PaperMarket();
  (*market.mutable_leave_model()->mutable_single()->mutable_applicants())["m3"] = 0.125;
  Engine engine(market);
  v1::Matching repaired =
      *engine.Rematch(*engine.Solve(), "{'departures': {'applicants': ['m3']}}");
  const v1::Score score = engine.Evaluate(repaired)->score();
  EXPECT_DOUBLE_EQ(score.expected_cost(), 0.25 * 36 + 0.75 * 42);
  EXPECT_DOUBLE_EQ(score.expected_regret(), 0.75);

  Engine smaller(FromJson<v1::Market>(R"({
    'applicants': [{'id': 'm1', 'preferences': ['w1', 'w2', 'w3']},
                   {'id': 'm2', 'preferences': ['w2', 'w3', 'w1']}],
    'programs': [{'id': 'w1', 'preferences': ['m2', 'm1'], 'costs': [1, 3], 'unmatched_cost': 4},
                 {'id': 'w2', 'preferences': ['m1', 'm2'], 'costs': [2, 3], 'unmatched_cost': 4},
                 {'id': 'w3', 'preferences': ['m1', 'm2'], 'unmatched_cost': 4}],
    'leave_model': {'single': {'applicants': {'m1': 0.75}}}})"));
  repaired.clear_departures();
  EXPECT_DOUBLE_EQ(score.expected_cost(), smaller.Evaluate(repaired)->score().expected_cost());
  EXPECT_DOUBLE_EQ(score.expected_regret(), smaller.Evaluate(repaired)->score().expected_regret());
}

TEST(AssessRisk, NamesWhoSetsOffMovesAndWhoIsMoved) {
  Engine engine(PaperMarket());
  const v1::Risk risk = *engine.AssessRisk(*engine.Solve(), "{'max_agents': 1}");
  EXPECT_DOUBLE_EQ(risk.expected_moves(), 0.75 * 2);
  ASSERT_EQ(risk.leavers_size(), 1);
  EXPECT_EQ(risk.leavers(0).applicant(), "m1");
  EXPECT_EQ(risk.leavers(0).move_count(), 2);
  ASSERT_EQ(risk.applicants_size(), 1);
  EXPECT_EQ(risk.applicants(0).applicant(), "m2");
  EXPECT_DOUBLE_EQ(risk.applicants(0).move_probability(), 0.75);
  ASSERT_EQ(risk.programs_size(), 3);
  EXPECT_EQ(risk.programs(0).program(), "w1");
  EXPECT_DOUBLE_EQ(risk.programs(0).expected_empty_seats(), 0.75);
}

TEST(Explain, GivesTheCutOffOfEachBetterProgram) {
  Engine engine(PaperMarket());
  const v1::Explanation result = *engine.Explain(*engine.Solve(), "m1");
  EXPECT_EQ(result.program(), "w2");
  EXPECT_EQ(result.choice(), 2);
  ASSERT_EQ(result.missed_size(), 1);
  EXPECT_EQ(result.missed(0).reason(), v1::MISS_REASON_OUTRANKED);
  EXPECT_THAT(result.missed(0).message(),
              ::testing::HasSubstr("the cut-off was rank 2, and this applicant has rank 3"));
  EXPECT_TRUE(
      engine.Explain(FromJson<v1::Matching>("{'departures': {'applicants': ['m1']}}"), "m1")
          ->left());
}

TEST(Explain, SaysThatATieWasLostOnlyOfItsLoser) {
  for (const std::string rules : {"", ", 'reserves': [{'group': 'g', 'seats': 1}]"}) {
    Engine engine(FromJson<v1::Market>(R"({'tie_break': 'TIE_BREAK_LISTED_ORDER',
      'applicants': [{'id': 'ann', 'preferences': ['north'], 'groups': ['g']},
                     {'id': 'bob', 'preferences': ['north'], 'groups': ['g']}],
      'programs': [{'id': 'north', 'preferences': ['ann', 'bob'], 'costs': [1, 1])" +
                                       rules + "}]}"));
    const auto reason = [&](const std::string& holder, const std::string& other) {
      const auto matching = FromJson<v1::Matching>("{'assignments': [{'applicant': '" + holder +
                                                   "', 'program': 'north'}]}");
      return engine.Explain(matching, other)->missed(0).message();
    };
    EXPECT_THAT(reason("ann", "bob"), ::testing::HasSubstr("lost the tie"));
    EXPECT_THAT(reason("bob", "ann"), ::testing::HasSubstr("would win the tie"));
  }
}

}  // namespace
}  // namespace steadymatch::server
