// Small cases of the waiting list under the rules, each with its right result, and with wrong ones
// that the checker must refuse.

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/waiting/check/check_promises.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/tests/rules/engine_helpers.h"

namespace steadymatch::server {
namespace {

using ::testing::HasSubstr;

class WaitingExample {
 public:
  WaitingExample(const std::string& market, const std::string& published, std::string departures)
      : engine_(MarketOf("'tie_break': 'TIE_BREAK_LISTED_ORDER', " + market)),
        published_(MatchingOfPairs(published)),
        request_("{'policy': 'REMATCH_POLICY_WAITING_LIST', 'departures': {" +
                 std::move(departures) + "}}") {}

  Engine& engine() { return engine_; }
  v1::Matching Repaired() { return engine_.Rematch(published_, request_).value(); }

  // What the checker says of these moves, such as "ann-north bob-", after the departures.
  std::string VerdictOn(const std::string& moves) {
    const Market& market = engine_.market().market();
    const LoadedMatching published = LoadMatching(engine_.market(), published_).value();
    const Round round(market, LoadMatching(engine_.market(), Repaired())->departures);
    std::vector<SeatChange> changes;
    Matching now = published.matching;
    const auto move = [&](Agent applicant, Entry to) {
      changes.push_back({applicant, std::exchange(now[applicant], to), to});
    };
    for (Agent applicant = 0; applicant < std::ssize(now); ++applicant) {
      if (now[applicant] == kUnplaced) continue;
      if (round.HasLeft(Role::kApplicant, applicant) ||
          round.HasLeft(Role::kProgram, market.ProgramOf(now[applicant]))) {
        move(applicant, kUnplaced);
      }
    }
    const v1::Matching pairs = MatchingOfPairs(moves);
    for (const v1::Assignment& pair : pairs.assignments()) {
      const Agent applicant = market.applicant_ids().Find(pair.applicant()).value();
      const std::optional<Agent> program = market.program_ids().Find(pair.program());
      move(applicant, program ? market.FindPair(applicant, *program).value() : kUnplaced);
    }
    return CheckWaitingListPromises(round, published, changes).ToString();
  }

 private:
  Engine engine_;
  const v1::Matching published_;
  const std::string request_;
};

auto Breaks(int promise, const std::string& applicant) {
  return HasSubstr(absl::StrCat("INTERNAL: the waiting list would break its promise ", promise,
                                ": applicant \"", applicant, "\""));
}

TEST(WaitingExamplesTest, TheCheckerNamesEachOfTheFivePromises) {
  WaitingExample example(R"(
      'applicants': [{'id': 'a', 'preferences': ['n']}, {'id': 'b', 'preferences': ['n', 's', 'w']},
                     {'id': 'c', 'preferences': ['n', 's']}, {'id': 'd', 'preferences': ['n']}],
      'programs': [{'id': 'n', 'preferences': ['a', 'd', 'b', 'c']}, {'id': 's', 'preferences': ['b', 'c']},
                   {'id': 'w', 'preferences': ['b']}])",
                         "a-n b-s", "'applicants': ['a'], 'settled': ['d']");
  EXPECT_EQ(PairsOf(example.Repaired()), "b-n c-s");
  EXPECT_EQ(example.VerdictOn("b-n c-s"), "OK");
  EXPECT_THAT(example.VerdictOn("b- c-s"), Breaks(1, "b"));
  EXPECT_THAT(example.VerdictOn("b-w c-s"), Breaks(2, "b"));
  EXPECT_THAT(example.VerdictOn("d-n"), Breaks(2, "d"));
  EXPECT_THAT(example.VerdictOn("b-n c-n"), Breaks(3, "c"));
  EXPECT_THAT(example.VerdictOn("b-n"), Breaks(4, "c"));
  EXPECT_THAT(example.VerdictOn("c-n"), Breaks(5, "b"));
}

TEST(WaitingExamplesTest, ACoupleInACircleDoesNotPassASingle) {
  WaitingExample example(R"(
      'applicants': [{'id': 'x1'}, {'id': 'x2'}, {'id': 'y1'}, {'id': 'y2'}, {'id': 's', 'preferences': ['P']},
                     {'id': 'p', 'preferences': ['P']}, {'id': 'q', 'preferences': ['Q']}],
      'programs': [{'id': 'P', 'preferences': ['p', 'x1', 's', 'y1']}, {'id': 'Q', 'preferences': ['q', 'y2', 'x2']}],
      'couples': [{'first': 'x1', 'second': 'x2', 'preferences': [{'first': 'P', 'second': 'Q'}]},
                  {'first': 'y1', 'second': 'y2', 'preferences': [{'first': 'P', 'second': 'Q'}]}])",
                         "p-P q-Q", "'applicants': ['p', 'q']");
  EXPECT_EQ(PairsOf(example.Repaired()), "x1-P x2-Q");
  EXPECT_THAT(example.VerdictOn("y1-P y2-Q"), Breaks(5, "s"));
  EXPECT_THAT(example.VerdictOn("x1-P"), Breaks(2, "x1"));
}

TEST(WaitingExamplesTest, ACoupleGetsItsFirstPairIfThatIsFree) {
  WaitingExample example(R"(
      'applicants': [{'id': 'a'}, {'id': 'b'}, {'id': 'p', 'preferences': ['P']}, {'id': 'q', 'preferences': ['Q']}],
      'programs': [{'id': 'P', 'preferences': ['p', 'b', 'a']}, {'id': 'Q', 'preferences': ['q', 'a', 'b']}],
      'couples': [{'first': 'a', 'second': 'b',
                   'preferences': [{'first': 'P', 'second': 'Q'}, {'first': 'Q', 'second': 'P'}]}])",
                         "p-P q-Q", "'applicants': ['p', 'q']");
  EXPECT_EQ(PairsOf(example.Repaired()), "a-P b-Q");
  EXPECT_THAT(example.VerdictOn("a-Q b-P"), Breaks(4, "a"));
  EXPECT_THAT(example.VerdictOn(""), Breaks(4, "a"));
}

TEST(WaitingExamplesTest, ACoupleWhoseTurnHasComeLeavesTheFreeSeatIfItDoesBetterWithout) {
  WaitingExample example(R"(
      'applicants': [{'id': 'a'}, {'id': 'b'}, {'id': 'q', 'preferences': ['Q']}, {'id': 's', 'preferences': ['Q']}],
      'programs': [{'id': 'P', 'preferences': ['b', 'a']}, {'id': 'Q', 'preferences': ['q', 'a', 's']}],
      'couples': [{'first': 'a', 'second': 'b',
                   'preferences': [{'second': 'P'}, {'first': 'Q', 'second': 'P'}, {'first': 'P'}]}])",
                         "a-P q-Q", "'applicants': ['q']");
  EXPECT_EQ(PairsOf(example.Repaired()), "b-P s-Q");
  EXPECT_THAT(example.VerdictOn("a-Q b-P"), Breaks(4, "a"));
}

TEST(WaitingExamplesTest, ANewSeatIsNotHandedOverPastTheWinnerOfATie) {
  WaitingExample example(R"(
      'applicants': [{'id': 'a'}, {'id': 'b'}, {'id': 'p', 'preferences': ['P']}, {'id': 's', 'preferences': ['P']}],
      'programs': [{'id': 'P', 'preferences': ['p', 'a', 's', 'b'], 'costs': [1, 1, 1, 1]}],
      'couples': [{'first': 'a', 'second': 'b', 'preferences': [{'second': 'P'}, {'first': 'P'}]}])",
                         "p-P", "'applicants': ['p']");
  EXPECT_EQ(PairsOf(example.Repaired()), "a-P");
}

TEST(WaitingExamplesTest, AHandoverKeepsToTheWaitingOrder) {
  Engine engine(MarketOf(R"(
      'tie_break': 'TIE_BREAK_LISTED_ORDER',
      'applicants': [{'id': 'a'}, {'id': 'b'}, {'id': 's', 'preferences': ['P']}],
      'programs': [{'id': 'P', 'preferences': ['b', 'a', 's'], 'costs': [1, 1, 1]}, {'id': 'Q', 'preferences': ['a']}],
      'couples': [{'first': 'a', 'second': 'b', 'preferences': [{'first': 'Q', 'second': 'P'}, {'first': 'P'}]}])"));
  const auto under = [&](const std::string& order) {
    return PairsOf(
        engine.Rematch(MatchingOfPairs("a-P"), "{'waiting_order': '" + order + "'}").value());
  };
  EXPECT_EQ(under("WAITING_ORDER_LOTTERY"), "a-Q b-P");
  EXPECT_EQ(under("WAITING_ORDER_REVERSE_LOTTERY"), "a-P");
}

TEST(WaitingExamplesTest, TwoWhoComeTogetherHaveTheTurnOfTheLaterInEitherLottery) {
  Engine engine(MarketOf(R"(
      'tie_break': 'TIE_BREAK_LISTED_ORDER',
      'applicants': [{'id': 'a'}, {'id': 'b'}, {'id': 's', 'preferences': ['P']}],
      'programs': [{'id': 'P', 'capacity': 2, 'preferences': ['a', 's', 'b'], 'costs': [1, 1, 1]}],
      'couples': [{'first': 'a', 'second': 'b', 'preferences': [{'first': 'P', 'second': 'P'}]}])"));
  for (const std::string order : {"WAITING_ORDER_LOTTERY", "WAITING_ORDER_REVERSE_LOTTERY"}) {
    EXPECT_EQ(PairsOf(engine.Rematch({}, "{'waiting_order': '" + order + "'}").value()), "s-P");
  }
}

TEST(WaitingExamplesTest, ACoupleThatNeedsOneSeatIsNotPassed) {
  WaitingExample example(R"(
      'applicants': [{'id': 'a'}, {'id': 'b'}, {'id': 'p', 'preferences': ['P']}, {'id': 's', 'preferences': ['P']}],
      'programs': [{'id': 'P', 'preferences': ['p', 'a', 's']}, {'id': 'Q', 'preferences': ['b']}],
      'couples': [{'first': 'a', 'second': 'b', 'preferences': [{'first': 'P', 'second': 'Q'}, {'second': 'Q'}]}])",
                         "b-Q p-P", "'applicants': ['p']");
  EXPECT_EQ(PairsOf(example.Repaired()), "a-P b-Q");
  EXPECT_THAT(example.VerdictOn("s-P"), Breaks(5, "a"));
}

// North has an open seat, which mid holds, and one for the group y. The others are at south.
std::string NorthAndSouth(bool exclusive, const std::string& group_of_best) {
  return absl::StrCat(R"(
      'applicants': [{'id': 'best', 'preferences': ['south', 'north'], 'groups': [')",
                      group_of_best, R"(']},
                     {'id': 'mid', 'preferences': ['north']},
                     {'id': 'worst', 'preferences': ['south', 'north'], 'groups': ['y']}],
      'programs': [{'id': 'south', 'capacity': 2, 'preferences': ['best', 'worst']},
                   {'id': 'north', 'capacity': 2, 'preferences': ['best', 'mid', 'worst'], 'open_seats_first': true,
                    'reserves': [{'group': 'y', 'seats': 1, 'exclusive': )",
                      exclusive ? "true" : "false", "}]}]");
}
constexpr char kTwoAtSouth[] = "best-south mid-north worst-south";

TEST(WaitingExamplesTest, AReservedSeatGoesToTheBestMemberThoughSheWouldWinAnOpenOne) {
  for (const std::string leavers : {"", "'worst'"}) {
    WaitingExample example(NorthAndSouth(/*exclusive=*/true, "y"), kTwoAtSouth,
                           "'programs': ['south'], 'applicants': [" + leavers + "]");
    const v1::Matching repaired = example.Repaired();
    ASSERT_EQ(PairsOf(repaired), "best-north mid-north");
    EXPECT_EQ(repaired.assignments(0).reserve(), "y");
    EXPECT_TRUE(repaired.extra_seats().empty());
    EXPECT_EQ(PairsOf(example.engine()
                          .Rematch(repaired, "{'policy': 'REMATCH_POLICY_WAITING_LIST'}")
                          .value()),
              "best-north mid-north");
    EXPECT_THAT(example.VerdictOn(""), Breaks(4, "best"));
    if (leavers.empty()) {
      EXPECT_THAT(example.VerdictOn("worst-north"), Breaks(5, "best"));
    }
  }
}

TEST(WaitingExamplesTest, AReservedSeatIsNotLentWhileAMemberWaits) {
  WaitingExample example(NorthAndSouth(/*exclusive=*/false, "z"), kTwoAtSouth,
                         "'programs': ['south']");
  EXPECT_EQ(PairsOf(example.Repaired()), "mid-north worst-north");
  EXPECT_THAT(example.VerdictOn("best-north worst-north"), Breaks(3, "worst"));
}

TEST(WaitingExamplesTest, ANewcomerDoesNotTakeAReservedSeatByPushingAMemberIntoIt) {
  WaitingExample example(R"(
      'applicants': [{'id': 'top', 'preferences': ['P']}, {'id': 'm1', 'preferences': ['P'], 'groups': ['g']},
                     {'id': 'n', 'preferences': ['P']}, {'id': 'm2', 'preferences': ['P'], 'groups': ['g']}],
      'programs': [{'id': 'P', 'capacity': 3, 'preferences': ['top', 'm1', 'n', 'm2'], 'open_seats_first': true,
                    'reserves': [{'group': 'g', 'seats': 2}]}])",
                         "m1-P n-P", "");
  EXPECT_EQ(PairsOf(example.Repaired()), "m1-P m2-P n-P");
}

TEST(WaitingExamplesTest, AnExclusiveSeatIsNotKeptForAMemberWhoCannotUseIt) {
  WaitingExample example(R"(
      'applicants': [{'id': 'y', 'preferences': ['P'], 'groups': ['y']}, {'id': 'yz', 'preferences': ['P'], 'groups': ['y', 'z']},
                     {'id': 'x', 'preferences': ['P'], 'groups': ['x']}, {'id': 'n', 'preferences': ['P']}],
      'programs': [{'id': 'P', 'capacity': 3, 'preferences': ['y', 'yz', 'x', 'n'],
                    'reserves': [{'group': 'x', 'seats': 1}, {'group': 'y', 'seats': 1, 'exclusive': true},
                                 {'group': 'z', 'seats': 1, 'exclusive': true}]}])",
                         "n-P yz-P", "");
  EXPECT_EQ(PairsOf(example.Repaired()), "n-P y-P yz-P");
}

TEST(WaitingExamplesTest, AnOpenSeatDoesNotGoToAMemberBeforeSomeoneBetter) {
  WaitingExample example(R"(
      'applicants': [{'id': 'a', 'preferences': ['n']}, {'id': 'b', 'preferences': ['n'], 'groups': ['y']},
                     {'id': 'c', 'preferences': ['n']}, {'id': 'd', 'preferences': ['n'], 'groups': ['y']}],
      'programs': [{'id': 'n', 'capacity': 2, 'preferences': ['a', 'b', 'c', 'd'], 'reserves': [{'group': 'y', 'seats': 1}]}])",
                         "a-n b-n", "'applicants': ['a']");
  EXPECT_EQ(PairsOf(example.Repaired()), "b-n c-n");
  EXPECT_THAT(example.VerdictOn("d-n"), Breaks(5, "c"));
}

TEST(WaitingExamplesTest, ASharedCapTakesTheBestAtAnyOfItsProgramsAndNoMore) {
  WaitingExample example(R"(
      'applicants': [{'id': 'a', 'preferences': ['n']}, {'id': 'b', 'preferences': ['s']}, {'id': 'c', 'preferences': ['n']}],
      'programs': [{'id': 'n'}, {'id': 's'}],
      'shared_caps': [{'id': 'k', 'capacity': 1, 'programs': ['n', 's'], 'preferences': ['a', 'b', 'c']}])",
                         "a-n", "'applicants': ['a']");
  EXPECT_EQ(PairsOf(example.Repaired()), "b-s");
  EXPECT_THAT(example.VerdictOn("b-s c-n"), Breaks(3, "c"));
  EXPECT_THAT(example.VerdictOn(""), Breaks(4, "b"));
  EXPECT_THAT(example.VerdictOn("c-n"), Breaks(5, "b"));
}

}  // namespace
}  // namespace steadymatch::server
