// The rules as a caller meets them: what works with what, the faults, the reasons and the audit.

#include <array>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "steadymatch/tests/rules/engine_helpers.h"
#include "steadymatch/tests/support/files.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::server {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

// The cells of each line of the table in docs/rules.md, the heading first.
std::vector<std::vector<std::string>> DocumentedTable() {
  const std::string page = support::ContentOf(STEADYMATCH_SOURCE_DIR "/docs/rules.md");
  const size_t begin = page.find("\n| | reserves") + 1;
  std::vector<std::vector<std::string>> table;
  for (const absl::string_view line :
       absl::StrSplit(page.substr(begin, page.find("\n\n", begin) - begin), '\n')) {
    if (absl::StartsWith(line, "|---")) continue;
    std::vector<std::string>& cells = table.emplace_back();
    for (const absl::string_view cell : absl::StrSplit(line.substr(1, line.size() - 2), '|'))
      cells.emplace_back(absl::StripAsciiWhitespace(cell));
  }
  return table;
}

// The paper's market, which has three stable matchings, with one rule.
void AddRule(const std::string& rule, v1::Market& market) {
  v1::Program& program = *market.mutable_programs(0);
  if (rule == "reserves") {
    market.mutable_applicants(1)->add_groups("g");
    *program.add_reserves() = FromJson<v1::Reserve>("{'group': 'g', 'seats': 1}");
  } else if (rule == "guaranteed places") {
    market.mutable_applicants(1)->set_guaranteed_program("w1");
  } else if (rule == "minimum sizes") {
    program.set_min_size(1);
  } else if (rule == "reversions") {
    *program.mutable_reversion() = FromJson<v1::Reversion>("{'program': 'w2', 'seats': 1}");
  } else if (rule == "couples") {
    for (const char* id : {"x", "y"}) market.add_applicants()->set_id(id);
    *market.add_couples() =
        FromJson<v1::Couple>("{'first': 'x', 'second': 'y', 'preferences': [{'first': 'w1'}]}");
  } else {
    ASSERT_EQ(rule, "shared caps");
    market.mutable_programs(2)->clear_preferences();
    *market.add_shared_caps() = FromJson<v1::SharedCap>(
        "{'id': 'c', 'capacity': 1, 'programs': ['w3'], 'preferences': ['m1', 'm2', 'm3']}");
  }
}

// Tries what a row of the table stands for.
absl::Status TryRow(const std::string& row, v1::Market market) {
  if (row == "improve ties") market.set_improve_ties(true);
  if (row == "most placed") market.set_most_placed(true);
  if (row == "with shared caps" && market.shared_caps().empty()) AddRule("shared caps", market);
  if (row == "with couples" && market.couples().empty()) AddRule("couples", market);
  if (row == "improve ties" || row == "most placed" || row.starts_with("with "))
    return LoadStatus(market);

  Engine engine(market);
  const std::map<std::string, std::string> solves = {
      {"applicant-optimal", "{'goal': 'GOAL_APPLICANT_OPTIMAL'}"},
      {"program-optimal", "{'goal': 'GOAL_PROGRAM_OPTIMAL'}"},
      {"robust", "{'goal': 'GOAL_ROBUST'}"},
      {"least-cost", "{'goal': 'GOAL_LEAST_COST'}"},
      {"minimax", "{'goal': 'GOAL_MINIMAX'}"},
      {"nearest optimum", "{'nearest_optimum': true}"},
      {"relaxed", "{'relaxed': true}"},
      {"overbooking", "{'overbook_risk': 0.3}"}};
  if (solves.contains(row)) return engine.Solve(solves.at(row)).status();
  if (row == "frontier") return engine.TraceFrontier().status();
  if (row == "relaxed frontier") return engine.TraceFrontier("{'relaxed': true}").status();
  if (row == "plan") return engine.PlanSeason().status();

  const v1::Matching published = engine.Solve().value();
  if (row == "evaluate, explain") {
    absl::Status status = engine.Evaluate(published).status();
    status.Update(engine.Explain(published, "m1").status());
    return status;
  }
  const std::map<std::string, std::string> policies = {{"waiting-list policy", "WAITING_LIST"},
                                                       {"fewest-moves policy", "FEWEST_MOVES"},
                                                       {"reoptimize policy", "REOPTIMIZE"},
                                                       {"relaxed policy", "RELAXED"}};
  const std::string policy = "{'policy': 'REMATCH_POLICY_" + policies.at(row) + "'";
  absl::Status status =
      engine.Rematch(published, policy + ", 'departures': {'applicants': ['m1']}}").status();
  EXPECT_EQ(engine.AssessRisk(published, policy + "}").ok(), status.ok());
  return status;
}

TEST(RulesTableTest, EveryCellHolds) {
  const std::vector<std::vector<std::string>> table = DocumentedTable();
  ASSERT_THAT(table, AllOf(::testing::SizeIs(21), ::testing::Each(::testing::SizeIs(7))));
  for (size_t column = 1; column < table[0].size(); ++column) {
    const std::string& rule = table[0][column];
    v1::Market market = PaperMarket();
    AddRule(rule, market);
    v1::Market unique = market;
    unique.mutable_applicants(0)->mutable_preferences()->RemoveLast();
    unique.mutable_applicants(0)->mutable_preferences()->RemoveLast();
    for (size_t row = 1; row < table.size(); ++row) {
      SCOPED_TRACE(table[row][0] + " with " + rule);
      const std::string& cell = table[row][column];
      ASSERT_THAT(cell, ::testing::AnyOf("yes", "no", "if unique"));
      const absl::Status status = TryRow(table[row][0], market);
      EXPECT_EQ(status.ok(), cell == "yes") << status;
      if (cell == "yes") continue;
      EXPECT_TRUE(absl::IsInvalidArgument(status));
      EXPECT_THAT(std::string(status.message()), HasSubstr(rule));
      EXPECT_EQ(TryRow(table[row][0], unique).ok(), cell == "if unique");
    }
  }
}

TEST(RuleFaultsTest, EachNamesItsPlaceAndCause) {
  const std::string two = "'applicants': [{'id': 'a', 'guaranteed_program': 'n'}, {'id': 'b', ";
  const std::vector<std::array<std::string, 3>> cases = {
      {"'programs': [{'id': 'n', 'reserves': [{'group': 'g', 'seats': 2}]}]",
       "programs[0].reserves", "capacity"},
      {"'programs': [{'id': 'n', 'reserves': [{'group': 'g', 'seats': -1}]}]",
       "programs[0].reserves", "-1"},
      {"'programs': [{'id': 'n', 'reserves': [{'seats': 1}]}]", "programs[0].reserves", "group"},
      {"'programs': [{'id': 'n', 'min_size': 2}]", "programs[0].min_size", "capacity"},
      {"'programs': [{'id': 'n', 'reversion': {'program': 's', 'seats': 1}}]",
       "programs[0].reversion", "\"s\""},
      {"'programs': [{'id': 'n', 'reversion': {'program': 's', 'seats': 1}},"
       "             {'id': 's', 'reversion': {'program': 'n', 'seats': 1}}]",
       ".reversion", "cycle"},
      {"'programs': [{'id': 'n'}], 'shared_caps': [{'id': 'c', 'capacity': 1, 'programs': ['n']},"
       "                                           {'id': 'd', 'capacity': 1, 'programs': ['n']}]",
       "shared_caps[1].programs", "\"c\""},
      {"'programs': [{'id': 'n'}], 'shared_caps': [{'id': 'c', 'programs': ['n']}]",
       "shared_caps[0].capacity", "\"c\""},
      {"'applicants': [{'id': 'a'}], 'programs': [{'id': 'n', 'preferences': ['a']}],"
       "'shared_caps': [{'id': 'c', 'capacity': 1, 'programs': ['n']}]",
       "programs[0].preferences", "\"c\""},
      {two + "'guaranteed_program': 'x'}], 'programs': [{'id': 'n'}]",
       "applicants[1].guaranteed_program", "\"x\""},
      {two + "'guaranteed_program': 'n'}], 'programs': [{'id': 'n'}]", "programs[0]", "guarantee"},
      {two + "'groups': ['']}], 'programs': [{'id': 'n'}]", "applicants[1].groups", "\"b\""},
  };
  for (const auto& [json, place, cause] : cases) {
    const absl::Status status = LoadStatus(MarketOf(json));
    EXPECT_TRUE(absl::IsInvalidArgument(status)) << json;
    EXPECT_THAT(std::string(status.message()), AllOf(HasSubstr(place), HasSubstr(cause))) << json;
  }
}

TEST(RuleFaultsTest, AReserveForNobodyGetsTheNearestName) {
  Engine engine(MarketOf(R"(
      'applicants': [{'id': 'a', 'groups': ['deaf', 'low-income']}],
      'programs': [{'id': 'n', 'reserves': [{'group': 'low_income', 'seats': 1}]}])"));
  EXPECT_THAT(WarningOf(engine.Solve().value(), v1::WARNING_KIND_EMPTY_GROUP),
              AllOf(HasSubstr("\"low_income\""), HasSubstr("nearest is \"low-income\"")));
}

// North has an open seat and one for g. Bob is in g.
v1::Market SchoolMarket(const std::string& reserve = "") {
  return MarketOf(absl::StrCat(R"(
      'applicants': [{'id': 'ann', 'preferences': ['north']}, {'id': 'cy', 'preferences': ['north']},
                     {'id': 'bob', 'preferences': ['north'], 'groups': ['g']}],
      'programs': [{'id': 'north', 'capacity': 2, 'preferences': ['ann', 'cy', 'bob'],
                    'reserves': [{'group': 'g', 'seats': 1)",
                               reserve, "}]}]"));
}

TEST(ReservesTest, TheResultSaysWhoHoldsWhichSeat) {
  Engine engine(SchoolMarket());
  const v1::Matching matching = engine.Solve().value();
  ASSERT_EQ(PairsOf(matching), "ann-north bob-north");
  EXPECT_FALSE(matching.assignments(0).has_reserve());
  EXPECT_EQ(matching.assignments(1).reserve(), "g");
  EXPECT_EQ(matching.rule_report().ShortDebugString(),
            R"(reserves { program: "north" group: "g" seats: 1 member_count: 1 } )"
            R"(groups { group: "g" applicant_count: 1 placed_count: 1 first_choice_count: 1 )"
            R"(reserved_seat_count: 1 } )"
            R"(groups { applicant_count: 2 placed_count: 1 first_choice_count: 1 })");
  EXPECT_EQ(engine.Explain(matching, "cy")->missed(0).message(),
            R"(Its seats: 1 open, cut off at rank 1; 1 for "g", taken by that group. )"
            "This applicant has rank 2.");
}

TEST(ReservesTest, TheAuditNamesAReserveThatIsNotKept) {
  Engine engine(SchoolMarket());
  const v1::Matching by_hand = MatchingOfPairs("ann-north cy-north");
  const v1::Evaluation evaluation = engine.Evaluate(by_hand).value();
  EXPECT_FALSE(evaluation.statistics().stable());
  ASSERT_THAT(BreachesOf(evaluation.rule_report()), ElementsAre(v1::BREACH_KIND_RESERVE_NOT_KEPT));
  EXPECT_EQ(evaluation.rule_report().breaches(0).applicant(), "bob");
  EXPECT_THAT(engine.Explain(by_hand, "bob")->missed(0).message(), HasSubstr("reserve for \"g\""));
}

TEST(ReservesTest, AnExclusiveSeatInOtherHandsIsNotGivenTwice) {
  Engine engine(SchoolMarket(", 'exclusive': true"));
  const v1::Matching by_hand = MatchingOfPairs("ann-north cy-north");
  EXPECT_FALSE(LoadMatching(engine.market(), by_hand).ok());
  const v1::Matching amended =
      engine.RematchAmended(by_hand, "{'policy': 'REMATCH_POLICY_WAITING_LIST'}").value();
  EXPECT_EQ(PairsOf(amended), "ann-north cy-north");
  EXPECT_THAT(BreachesOf(amended.rule_report()), ElementsAre(v1::BREACH_KIND_RESERVE_NOT_KEPT));
}

TEST(ReservesTest, AnOverbookedProgramThatLosesAnOpenSeatReportsWhoWouldNowBeChosen) {
  Engine engine(MarketOf(R"(
      'applicants': [{'id': 'y1', 'preferences': ['n'], 'groups': ['y']},
                     {'id': 'o', 'preferences': ['n']},
                     {'id': 'y2', 'preferences': ['n'], 'groups': ['y']},
                     {'id': 'z', 'preferences': ['n'], 'groups': ['z']}],
      'programs': [{'id': 'n', 'capacity': 2, 'preferences': ['y1', 'o', 'y2', 'z'],
                    'open_seats_first': true,
                    'reserves': [{'group': 'y', 'seats': 1}, {'group': 'z', 'seats': 1}]}])"));
  v1::Matching published = MatchingOfPairs("y1-n y2-n z-n");
  (*published.mutable_extra_seats())["n"] = 1;
  EXPECT_TRUE(engine.Evaluate(published)->statistics().stable());
  const v1::Matching next =
      engine.Rematch(published, "{'departures': {'applicants': ['z']}}").value();
  EXPECT_EQ(PairsOf(next), "y1-n y2-n");
  EXPECT_EQ(next.statistics().blocking_pair_count(), 1);
}

TEST(GuaranteesTest, ExplainNamesThemAndALostOneIsReported) {
  Engine engine(MarketOf(R"(
      'applicants': [{'id': 'top', 'preferences': ['oak']}, {'id': 'gil', 'guaranteed_program': 'oak'}],
      'programs': [{'id': 'oak', 'preferences': ['top']}])"));
  const v1::Matching matching = engine.Solve().value();
  ASSERT_EQ(PairsOf(matching), "gil-oak");
  const v1::MissedProgram missed = engine.Explain(matching, "top")->missed(0);
  EXPECT_EQ(missed.guarantee_used_count(), 1);
  EXPECT_THAT(missed.message(), HasSubstr("Guaranteed places come first, and took 1."));
  EXPECT_THAT(BreachesOf(engine.Evaluate(MatchingOfPairs("top-oak"))->rule_report()),
              ElementsAre(v1::BREACH_KIND_GUARANTEE_NOT_KEPT));
  EXPECT_THAT(WarningOf(engine.Rematch(matching, "{'departures': {'programs': ['oak']}}").value(),
                        v1::WARNING_KIND_RULE_NOT_KEPT),
              AllOf(HasSubstr("\"gil\""), HasSubstr("which has left")));
}

TEST(GuaranteesTest, OverbookingDoesNotPushOneOutOfACap) {
  Engine engine(MarketOf(R"(
      'applicants': [{'id': 's1', 'preferences': ['kiln', 'loom']},
                     {'id': 's2', 'preferences': ['kiln', 'loom']},
                     {'id': 's3', 'preferences': ['kiln', 'loom']},
                     {'id': 'gil', 'preferences': ['glaze'], 'guaranteed_program': 'home'}],
      'programs': [{'id': 'kiln', 'capacity': 2}, {'id': 'glaze'}, {'id': 'home', 'min_size': 1},
                   {'id': 'loom', 'preferences': ['s1', 's2', 's3']}],
      'shared_caps': [{'id': 'ash', 'capacity': 3, 'programs': ['kiln', 'glaze'],
                       'preferences': ['s1', 's2', 's3', 'gil']}],
      'leave_model': {'independent': {'default_applicant_probability': 0.5}})"));
  EXPECT_EQ(PairsOf(engine.Solve("{'overbook_risk': 0.2}").value()),
            "gil-glaze s1-kiln s2-kiln s3-loom");
}

// Either of Kiln and Loom can run, but not both.
constexpr char kTwoProjects[] = R"(
    'applicants': [{'id': 'a', 'preferences': ['kiln', 'loom']},
                   {'id': 'b', 'preferences': ['loom', 'kiln']}],
    'programs': [{'id': 'kiln', 'capacity': 2, 'min_size': 2, 'preferences': ['a', 'b']},
                 {'id': 'loom', 'capacity': 2, 'min_size': 2, 'preferences': ['a', 'b']}])";

TEST(MinimumSizesTest, AClosureIsNamedAndALaterRoundOnlyWarns) {
  Engine engine(MarketOf(kTwoProjects));
  const v1::Matching matching = engine.Solve().value();
  ASSERT_EQ(PairsOf(matching), "a-loom b-loom");
  EXPECT_EQ(matching.rule_report().ShortDebugString(),
            R"(closed_programs { program: "kiln" min_size: 2 wanting_count: 1 })");
  EXPECT_EQ(engine.Explain(matching, "a")->missed(0).reason(), v1::MISS_REASON_PROGRAM_CLOSED);
  const v1::Matching next =
      engine.Rematch(matching, "{'departures': {'applicants': ['b']}}").value();
  EXPECT_EQ(PairsOf(next), "a-loom");
  EXPECT_THAT(BreachesOf(next.rule_report()), ElementsAre(v1::BREACH_KIND_BELOW_MINIMUM));
}

TEST(MinimumSizesTest, AProgramThatKeepsItsApplicantsWithoutSeatsIsNotClosed) {
  Engine engine(MarketOf(R"(
      'applicants': [{'id': 'a', 'preferences': ['kiln']}],
      'programs': [{'id': 'kiln', 'min_size': 1, 'preferences': ['a']}])"));
  const v1::Matching cut = engine
                               .Rematch(MatchingOfPairs("a-kiln"),
                                        "{'policy': 'REMATCH_POLICY_WAITING_LIST', 'departures': "
                                        "{'capacities': {'kiln': 0}}}")
                               .value();
  EXPECT_EQ(PairsOf(cut), "a-kiln");
  EXPECT_THAT(cut.rule_report().closed_programs(), IsEmpty());
}

TEST(MinimumSizesTest, AnotherValidClosureStandsAndANeedlessOneDoesNot) {
  Engine engine(MarketOf(kTwoProjects));
  const v1::Evaluation other = engine.Evaluate(MatchingOfPairs("a-kiln b-kiln")).value();
  EXPECT_TRUE(other.statistics().stable());
  EXPECT_THAT(WarningOf(other, v1::WARNING_KIND_OTHER_CLOSURES),
              AllOf(HasSubstr("would close: \"kiln\""), HasSubstr("would run: \"loom\"")));
  const v1::Evaluation needless = engine.Evaluate(MatchingOfPairs("")).value();
  EXPECT_EQ(needless.statistics().blocking_pair_count(), 2);
  EXPECT_EQ(WarningOf(needless, v1::WARNING_KIND_OTHER_CLOSURES), "");
}

TEST(MinimumSizesTest, AnAmendmentOpensNothingUnlessItIsToldTo) {
  const v1::Matching published = Engine(MarketOf(kTwoProjects)).Solve().value();
  v1::Market market = MarketOf(kTwoProjects);
  market.MergeFrom(MarketOf(R"('applicants': [{'id': 'c', 'preferences': ['kiln']},
                                              {'id': 'd', 'preferences': ['loom']}])"));
  market.mutable_programs(0)->add_preferences("c");
  market.mutable_programs(1)->add_preferences("d");
  Engine engine(market);
  ASSERT_EQ(PairsOf(engine.Solve().value()), "a-kiln b-loom c-kiln d-loom");
  const v1::Matching kept = engine.RematchAmended(published, "{}").value();
  EXPECT_EQ(PairsOf(kept), "a-loom b-loom");
  EXPECT_THAT(WarningOf(kept, v1::WARNING_KIND_OTHER_CLOSURES), HasSubstr("\"kiln\""));
  EXPECT_EQ(
      PairsOf(*engine.RematchAmended(published, "{'departures': {'capacities': {'kiln': 2}}}")),
      "a-kiln b-loom c-kiln d-loom");
}

// Rural's two seats go to Town, unless a late arrival wants one.
v1::Market RevertingMarket(bool with_late_arrival) {
  v1::Market market = MarketOf(R"(
      'applicants': [{'id': 'a', 'preferences': ['town', 'rural']}, {'id': 'b', 'preferences': ['town']},
                     {'id': 'c', 'preferences': ['town']}],
      'programs': [{'id': 'rural', 'capacity': 2, 'preferences': ['a'],
                    'reversion': {'program': 'town', 'seats': 2}},
                   {'id': 'town', 'preferences': ['a', 'b', 'c']}])");
  if (!with_late_arrival) return market;
  market.MergeFrom(MarketOf("'applicants': [{'id': 'late', 'preferences': ['rural']}]"));
  market.mutable_programs(0)->add_preferences("late");
  return market;
}

TEST(ReversionsTest, AMatchingFromElsewhereKeepsItsOwn) {
  Engine engine(RevertingMarket(false));
  ASSERT_EQ(PairsOf(engine.Solve().value()), "a-town b-town c-town");
  const v1::Evaluation evaluation =
      engine.Evaluate(MatchingOfPairs("a-rural b-town c-town")).value();
  EXPECT_EQ(evaluation.statistics().blocking_pair_count(), 1);
  EXPECT_THAT(WarningOf(evaluation, v1::WARNING_KIND_OTHER_CLOSURES), HasSubstr("reversions"));
  EXPECT_THAT(engine.Explain(MatchingOfPairs("b-town"), "a")->missed(1).message(),
              HasSubstr("reverted to \"town\""));
}

TEST(ReversionsTest, AnAmendmentGivesNoSeatTwice) {
  const v1::Matching published = Engine(RevertingMarket(false)).Solve().value();
  for (const std::string policy : {"WAITING_LIST", "FEWEST_MOVES"}) {
    const v1::Matching amended =
        Engine(RevertingMarket(true))
            .RematchAmended(published, "{'policy': 'REMATCH_POLICY_" + policy + "'}")
            .value();
    EXPECT_EQ(PairsOf(amended), "a-town b-town c-town");
    EXPECT_THAT(amended.extra_seats(), IsEmpty());
    EXPECT_TRUE(Warns(amended, v1::WARNING_KIND_OTHER_CLOSURES));
  }
}

TEST(SharedCapsTest, ExplainAndTheAuditGiveTheLoad) {
  Engine engine(MarketOf(R"(
      'applicants': [{'id': 'a', 'preferences': ['kiln']}, {'id': 'b', 'preferences': ['loom']}],
      'programs': [{'id': 'kiln'}, {'id': 'loom'}],
      'shared_caps': [{'id': 'ash', 'capacity': 1, 'programs': ['kiln', 'loom'],
                       'preferences': ['a', 'b']}])"));
  const v1::Matching matching = engine.Solve().value();
  ASSERT_EQ(PairsOf(matching), "a-kiln");
  const v1::MissedProgram missed = engine.Explain(matching, "b")->missed(0);
  EXPECT_EQ(missed.reason(), v1::MISS_REASON_SHARED_CAP_FULL);
  EXPECT_THAT(missed.message(), HasSubstr("\"ash\" is full, with 1 of 1"));
  const v1::Evaluation evaluation = engine.Evaluate(MatchingOfPairs("a-kiln b-loom")).value();
  EXPECT_FALSE(evaluation.statistics().stable());
  EXPECT_THAT(BreachesOf(evaluation.rule_report()), ElementsAre(v1::BREACH_KIND_CAP_OVERLOADED));
}

TEST(RulesEngineTest, ACapacityBelowTheReservesLeavesNoSeatToRefill) {
  Engine engine(MarketOf(R"(
      'applicants': [{'id': 'a', 'preferences': ['n']}, {'id': 'b', 'preferences': ['n']},
                     {'id': 'c', 'preferences': ['n'], 'groups': ['g']},
                     {'id': 'd', 'preferences': ['n'], 'groups': ['g']}],
      'programs': [{'id': 'n', 'capacity': 3, 'preferences': ['a', 'b', 'c', 'd'],
                    'reserves': [{'group': 'g', 'seats': 1}]}])"));
  const v1::Matching published = engine.Solve().value();
  const auto cut_to = [&](const std::string& seats) {
    return PairsOf(engine
                       .Rematch(published,
                                "{'policy': 'REMATCH_POLICY_WAITING_LIST', 'departures': "
                                "{'applicants': ['c'], 'capacities': {'n': " +
                                    seats + "}}}")
                       .value());
  };
  EXPECT_EQ(cut_to("1"), "a-n b-n d-n");
  EXPECT_EQ(cut_to("0"), "a-n b-n");
}

TEST(RulesEngineTest, TheWaitingListWarnsOfAnotherLotteryAndOfAnOrderThatItCannotKeep) {
  Engine engine(MarketOf(R"(
      'tie_break': 'TIE_BREAK_LISTED_ORDER',
      'applicants': [{'id': 'a', 'preferences': ['n'], 'groups': ['g']},
                     {'id': 'b', 'preferences': ['n'], 'groups': ['g']}, {'id': 'c', 'preferences': ['n']}],
      'programs': [{'id': 'n', 'capacity': 2, 'preferences': ['a', 'b', 'c'], 'costs': [1, 1, 1],
                    'open_seats_first': true, 'reserves': [{'group': 'g', 'seats': 1}]}])"));
  const std::string waiting = "{'policy': 'REMATCH_POLICY_WAITING_LIST'";
  const v1::Matching plain = engine.Rematch(MatchingOfPairs("a-n b-n"), waiting + "}").value();
  EXPECT_FALSE(Warns(plain, v1::WARNING_KIND_PUBLISHED_NOT_STABLE));
  EXPECT_FALSE(Warns(plain, v1::WARNING_KIND_WAITING_ORDER_NOT_KEPT));
  const v1::Matching other =
      engine
          .Rematch(MatchingOfPairs("b-n c-n"),
                   waiting + ", 'waiting_order': 'WAITING_ORDER_FEWEST_MOVES'}")
          .value();
  EXPECT_TRUE(Warns(other, v1::WARNING_KIND_PUBLISHED_NOT_STABLE));
  EXPECT_TRUE(Warns(other, v1::WARNING_KIND_WAITING_ORDER_NOT_KEPT));
}

TEST(GeneratedRulesTest, AnOverbookedMatchingKeepsEveryRule) {
  for (uint64_t seed = 1; seed <= (support::kIsSanitized ? 1 : 3); ++seed) {
    for (const generate::Options& options :
         {generate::Options{.shape = generate::Shape::kDistrict,
                            .seed = seed,
                            .applicants = support::kIsSanitized ? 200 : 400,
                            .min_size_share = 0.5},
          generate::Options{.shape = generate::Shape::kDepartment,
                            .seed = seed,
                            .seats = 300,
                            .guaranteed_share = 0.05}}) {
      Engine engine(generate::Generate(options).value());
      const v1::Matching plain = engine.Solve("{'goal': 'GOAL_APPLICANT_OPTIMAL'}").value();
      const v1::Matching overbooked =
          engine
              .Solve(R"({'overbook_risk': 0.3, 'leave_model': {'independent':
                             {'default_applicant_probability': 0.3, 'samples': 40}}})")
              .value();
      EXPECT_TRUE(overbooked.statistics().stable());
      EXPECT_EQ(BreachesOf(overbooked.rule_report()), BreachesOf(plain.rule_report()));
      if (options.shape == generate::Shape::kDistrict) {
        EXPECT_FALSE(overbooked.extra_seats().empty());
      }
    }
  }
}

}  // namespace
}  // namespace steadymatch::server
