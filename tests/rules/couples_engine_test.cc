// Couples and the most placed as a caller meets them.

#include <array>
#include <string>
#include <vector>

#include "steadymatch/tests/rules/engine_helpers.h"

namespace steadymatch::server {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

// The couple and the single displace each other for ever.
v1::Market WithoutStableMatching() {
  return MarketOf(R"(
      'applicants': [{'id': 'a'}, {'id': 'b'}, {'id': 's', 'preferences': ['n', 'w']}],
      'programs': [{'id': 'n', 'preferences': ['a', 's']}, {'id': 'w', 'preferences': ['s', 'b']}],
      'couples': [{'first': 'a', 'second': 'b', 'preferences': [{'first': 'n', 'second': 'w'}]}])");
}

// The couple has (e, e), and waits for (n, w), where s and t are. So does u for n, after a.
v1::Market WithWaitingCouple() {
  return MarketOf(R"(
      'applicants': [{'id': 'a'}, {'id': 'b'}, {'id': 's', 'preferences': ['n']},
                     {'id': 't', 'preferences': ['w']}, {'id': 'u', 'preferences': ['n']}],
      'programs': [{'id': 'n', 'preferences': ['s', 'a', 'u']}, {'id': 'w', 'preferences': ['t', 'b']},
                   {'id': 'e', 'capacity': 2, 'preferences': ['a', 'b']}],
      'couples': [{'first': 'a', 'second': 'b', 'preferences': [{'first': 'n', 'second': 'w'},
                                                                {'first': 'e', 'second': 'e'}]}],
      'leave_model': {'joint': {'scenarios': [{'probability': 0.25, 'applicants': ['s', 't']},
                                              {'probability': 0.25, 'applicants': ['s']},
                                              {'probability': 0.5, 'applicants': ['b']}]}})");
}

v1::Market CrowdedWithCouples(uint64_t seed) {
  return generate::Generate({.seed = seed, .applicants = 200, .couples = 30, .pairs = 40}).value();
}

TEST(CouplesEngineTest, WithoutAStableMatchingItSaysSoAndListsThePairs) {
  const v1::Matching proven = Engine(WithoutStableMatching()).Solve().value();
  EXPECT_FALSE(proven.statistics().stable());
  EXPECT_EQ(proven.blocking_pairs_size(), 1);
  EXPECT_EQ(proven.couple_search().verdict(), v1::COUPLE_VERDICT_NONE_EXISTS);
  EXPECT_EQ(proven.couple_search().method(), v1::SEARCH_METHOD_EXACT);
  EXPECT_THAT(WarningOf(proven, v1::WARNING_KIND_NO_STABLE_MATCHING),
              HasSubstr("1 blocking pair."));

  v1::Market hurried = WithoutStableMatching();
  hurried.set_search_effort(0);
  const v1::Matching undecided = Engine(hurried).Solve().value();
  EXPECT_EQ(undecided.couple_search().verdict(), v1::COUPLE_VERDICT_UNDECIDED);
  EXPECT_EQ(undecided.couple_search().method(), v1::SEARCH_METHOD_HEURISTIC);
  EXPECT_TRUE(Warns(undecided, v1::WARNING_KIND_SEARCH_UNDECIDED));
  EXPECT_FALSE(Warns(undecided, v1::WARNING_KIND_NO_STABLE_MATCHING));

  const v1::Evaluation audit = Engine(hurried).Evaluate(MatchingOfPairs("s-n")).value();
  ASSERT_EQ(audit.blocking_pairs_size(), 1);
  EXPECT_EQ(audit.blocking_pairs(0).ShortDebugString(),
            R"(applicant: "a" program: "n" partner: "b" partner_program: "w")");
}

TEST(CouplesEngineTest, WhereTheHeuristicLeavesManyPairsTheSearchGoesOnLonger) {
  v1::Market market = generate::Generate({.applicants = 600, .couples = 110}).value();
  EXPECT_EQ(Engine(market).Solve()->statistics().blocking_pair_count(), 1);
  market.set_search_effort(0);
  EXPECT_GT(Engine(market).Solve()->statistics().blocking_pair_count(), 40);
}

TEST(CouplesEngineTest, ACoupleMovesTogetherAndASurvivorAlone) {
  Engine engine(WithWaitingCouple());
  const v1::Matching published = engine.Solve().value();
  ASSERT_EQ(PairsOf(published), "a-e b-e s-n t-w");
  EXPECT_THAT(published.statistics().choice_counts(), ElementsAre(2, 2));
  const auto after = [&](const std::string& departures) {
    return engine.Rematch(published, "{'departures': {" + departures + "}}").value();
  };
  EXPECT_EQ(PairsOf(after("'applicants': ['s']")), "a-e b-e t-w u-n");
  EXPECT_EQ(PairsOf(after("'applicants': ['s', 't']")), "a-n b-w");
  EXPECT_EQ(PairsOf(after("'applicants': ['s', 't'], 'settled': ['b']")), "a-e b-e u-n");
  EXPECT_EQ(PairsOf(after("'applicants': ['b']")), "a-e s-n t-w");
  EXPECT_EQ(
      PairsOf(engine.Rematch(after("'applicants': ['b']"), "{'departures': {'applicants': ['s']}}")
                  .value()),
      "a-n t-w");

  const v1::Matching broken =
      engine
          .Rematch(after("'applicants': ['s', 't']"),
                   "{'departures': {'programs': ['w'], 'capacities': {'e': 0}}}")
          .value();
  EXPECT_EQ(PairsOf(broken), "a-n");
  EXPECT_THAT(BreachesOf(broken.rule_report()), ElementsAre(v1::BREACH_KIND_PAIR_NOT_LISTED));
  EXPECT_FALSE(broken.statistics().stable());
}

TEST(CouplesEngineTest, AMemberHandsHerSeatToAPartnerWhomItsProgramRanksHigher) {
  const auto market = [](const std::string& list) {
    return MarketOf(R"(
        'applicants': [{'id': 'a'}, {'id': 'b'}, {'id': 's', 'preferences': ['n']}],
        'couples': [{'first': 'a', 'second': 'b',
                     'preferences': [{'first': 'n', 'second': 'w'}, {'first': 'w'}]}],
        'programs': [{'id': 'n', 'preferences': ['s', 'a']}, {'id': 'w', 'preferences': )" +
                    list + "}]");
  };
  const v1::Matching published = MatchingOfPairs("a-w s-n");
  constexpr char kLeaver[] = "{'departures': {'applicants': ['s']}}";
  EXPECT_EQ(PairsOf(Engine(market("['b', 'a']")).Rematch(published, kLeaver).value()), "a-n b-w");
  Engine ranks_her_higher(market("['a', 'b']"));
  const v1::Matching kept = ranks_her_higher.Rematch(published, kLeaver).value();
  EXPECT_EQ(PairsOf(kept), "a-w");
  EXPECT_TRUE(kept.statistics().stable());
  EXPECT_THAT(ranks_her_higher.Explain(published, "a")->missed_pairs(0).message(),
              HasSubstr("The partner's own seat"));
}

TEST(CouplesEngineTest, ExplainsEachPairWithItsChance) {
  Engine engine(WithWaitingCouple());
  const v1::Explanation explanation = engine.Explain(engine.Solve().value(), "b").value();
  EXPECT_EQ(explanation.partner(), "a");
  EXPECT_EQ(explanation.choice(), 2);
  ASSERT_EQ(explanation.missed_pairs_size(), 1);
  const v1::MissedPair& missed = explanation.missed_pairs(0);
  EXPECT_EQ(missed.own().program(), "w");
  EXPECT_EQ(missed.partner().waiting_position(), 1);
  EXPECT_EQ(missed.partner().waiting_count(), 2);
  EXPECT_DOUBLE_EQ(missed.offer_probability(), 0.5);
  EXPECT_THAT(missed.message(), AllOf(HasSubstr(R"("b" at "w")"), HasSubstr(R"("a" at "n")")));
  EXPECT_EQ(engine.Explain(MatchingOfPairs("a-e b-e s-n"), "b")->missed_pairs(0).own().reason(),
            v1::MISS_REASON_PARTNER_REFUSED);
}

TEST(CouplesEngineTest, FaultsNameTheirPlaceAndCause) {
  const std::string agents =
      "'applicants': [{'id': 'a'}, {'id': 'b'}, {'id': 's', 'preferences': ['n']}], 'programs': "
      "[{'id': 'n'}], ";
  const std::string couple = "'couples': [{'first': 'a', 'second': ";
  const std::vector<std::array<std::string, 3>> cases = {
      {couple + "'z'}]", "couples[0].second", "no such applicant"},
      {couple + "'a'}]", "couples[0].second", "twice"},
      {couple + "'s'}]", "applicants[2].preferences", "in a couple"},
      {couple + "'b'}, {'first': 'b', 'second': 'a'}]", "couples[1].first", "couples[0]"},
      {couple + "'b', 'preferences': [{'second': 'z'}]}]", "preferences[0].second",
       "no such program"},
      {couple + "'b', 'preferences': [{}]}]", "preferences[0]", "without any program"},
      {couple + "'b', 'preferences': [{'first': 'n'}, {'first': 'n'}]}]", "preferences[1]",
       "same pair"},
      {"'search_effort': -1", "search_effort", "from 0 to 100"}};
  for (const auto& [fields, place, cause] : cases) {
    EXPECT_THAT(LoadStatus(MarketOf(agents + fields)).ToString(),
                AllOf(HasSubstr(place), HasSubstr(cause)));
  }
}

TEST(CouplesEngineTest, TheAnswerDependsNeitherOnTheOrderOfTheInputNorOnThreads) {
  int searched = 0;
  for (int seed = 1; seed <= 4; ++seed) {
    v1::Market market = CrowdedWithCouples(seed);
    const v1::Matching first = Engine(market, {}, 1).Solve().value();
    std::ranges::reverse(*market.mutable_applicants());
    std::ranges::reverse(*market.mutable_programs());
    std::ranges::reverse(*market.mutable_couples());
    const v1::Matching second = Engine(market, {}, 2).Solve().value();
    EXPECT_EQ(PairsOf(first), PairsOf(second));
    EXPECT_EQ(first.couple_search().step_count(), second.couple_search().step_count());
    searched += first.couple_search().step_count() > 0;
  }
  EXPECT_GT(searched, 0);
}

TEST(CouplesEngineTest, OverbookingSavesMovesAndKeepsItsPromise) {
  Engine engine(generate::Generate({.shape = generate::Shape::kCity,
                                    .applicants = 600,
                                    .programs = 10,
                                    .choices = 4,
                                    .couples = 20})
                    .value());
  const v1::Matching matching = engine
                                    .Solve(
                                        "{'overbook_risk': 0.1, 'leave_model': {'independent': "
                                        "{'default_applicant_probability': 0.1}}}")
                                    .value();
  EXPECT_TRUE(matching.statistics().stable());
  EXPECT_EQ(matching.couple_search().verdict(), v1::COUPLE_VERDICT_STABLE);
  const auto& price = matching.overbooking().prices(0);
  EXPECT_LT(price.overbooked().moves(), 0.8 * price.plain().moves());
  EXPECT_LT(price.overbooked().overfull_share(), 0.12);
}

TEST(CouplesEngineTest, TheSearchKeepsToTheMemoryLimit) {
  Work cramped(1, nullptr, {.bytes = 100, .source = "--limit"});
  EXPECT_THAT(
      LoadMarket(WireMarket::Of(WithoutStableMatching()).value(), {}, cramped).status().ToString(),
      HasSubstr("search_effort"));
}

TEST(MostPlacedEngineTest, TheSummaryHasTheLotteryTheResultAndTheBound) {
  v1::Market market = MarketOf(R"(
      'applicants': [{'id': 'a', 'preferences': ['n', 'w']}, {'id': 'b', 'preferences': ['n']}],
      'programs': [{'id': 'n', 'preferences': ['a', 'b'], 'costs': [1, 1]}, {'id': 'w', 'preferences': ['a']}],
      'tie_break': 'TIE_BREAK_LISTED_ORDER', 'improve_ties': true)");
  EXPECT_EQ(PairsOf(Engine(market).Solve().value()), "a-n");
  market.set_most_placed(true);
  Engine engine(market);
  EXPECT_EQ(PairsOf(engine.Solve().value()), "a-w b-n");
  EXPECT_EQ(SummaryOf(engine.market()).most_placed().ShortDebugString(),
            "lottery_placed_count: 1 placed_count: 2 upper_bound: 2 proven: true method: "
            "SEARCH_METHOD_HEURISTIC");
  market.set_improve_ties(false);
  EXPECT_EQ(
      PairsOf(Engine(market, {.strict_order = StrictOrderOf(engine.market())}).Solve().value()),
      "a-w b-n");
}

}  // namespace
}  // namespace steadymatch::server
