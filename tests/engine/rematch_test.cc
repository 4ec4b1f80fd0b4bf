#include <string>
#include <vector>

#include "steadymatch/tests/engine/engine_fixture.h"

namespace steadymatch::server {
namespace {

std::vector<std::string> ChangesOf(const v1::Matching& matching) {
  std::vector<std::string> changes;
  for (const v1::Change& change : matching.changes()) {
    changes.push_back(change.applicant() + " " + change.from_program() + ">" + change.to_program() +
                      " " + v1::ChangeKind_Name(change.kind()));
  }
  return changes;
}

TEST(Rematch, EachPolicyRepairsInItsOwnWay) {
  Engine engine(PaperMarket());
  const v1::Matching published = *engine.Solve("{'goal': 'GOAL_PROGRAM_OPTIMAL'}");
  EXPECT_EQ(engine.Rematch(published, "{}")->changes_size(), 0);
  EXPECT_EQ(engine.Rematch(published, "{'policy': 'REMATCH_POLICY_REOPTIMIZE'}")->move_count(), 3);
  const std::string relaxed = "{'policy': 'REMATCH_POLICY_RELAXED', 'move_penalty': ";
  EXPECT_EQ(engine.Rematch(published, relaxed + "2.1}")->move_count(), 0);
  EXPECT_DOUBLE_EQ(engine.Rematch(published, relaxed + "1.5}")->score().objective(), 24 + 3 * 1.5);
}

TEST(Rematch, ALaterRoundRemembersTheEarlierOnes) {
  Engine engine(PaperMarket());
  const v1::Matching first = *engine.Rematch(
      *engine.Solve("{'nu': 0}"), "{'departures': {'programs': ['w1'], 'capacities': {'w3': 0}}}");
  EXPECT_THAT(ChangesOf(first),
              ::testing::ElementsAre("m1 w1> CHANGE_KIND_DISPLACED", "m2 w2> CHANGE_KIND_MOVED",
                                     "m3 w3>w2 CHANGE_KIND_MOVED"));
  const v1::Matching second =
      *engine.Rematch(first, "{'departures': {'applicants': ['m3', 'm3']}}");
  EXPECT_THAT(ChangesOf(second),
              ::testing::ElementsAre("m1 >w2 CHANGE_KIND_PLACED", "m3 w2> CHANGE_KIND_LEFT"));
  EXPECT_THAT(second.unplaced(), ::testing::ElementsAre("m2"));

  const v1::Matching third =
      *engine.Rematch(second, "{'departures': {'capacities': {'w1': 5, 'w3': 1}}}");
  EXPECT_EQ(PairsOf(third), "m1-w2 m2-w3");
  EXPECT_THAT(third.departures().applicants(), ::testing::ElementsAre("m3"));
  EXPECT_EQ(third.statistics().empty_seat_count(), 0);
}

TEST(Rematch, WarnsOfAMatchingFromAnotherLottery) {
  v1::Market market = generate::Generate({.applicants = 100, .priority_classes = 2}).value();
  Engine same(market);
  const v1::Matching published = *same.Solve();
  market.set_lottery_seed(1);
  Engine other(market);
  constexpr v1::WarningKind kUnstable = v1::WARNING_KIND_PUBLISHED_NOT_STABLE;
  EXPECT_FALSE(Warns(*same.Rematch(published, "{}"), kUnstable));
  EXPECT_TRUE(Warns(*other.Rematch(published, "{}"), kUnstable));
  EXPECT_TRUE(Warns(*other.AssessRisk(published), kUnstable));
  EXPECT_FALSE(Warns(*other.Rematch(published, "{'policy': 'REMATCH_POLICY_RELAXED'}"), kUnstable));
}

TEST(Rematch, ChangesOnlyIsTheWholeResultCutDown) {
  Engine engine(PaperMarket());
  const v1::Matching published = *engine.Solve();
  const std::string request = "{'departures': {'applicants': ['m1']}, 'changes_only': true";
  const v1::Matching changes = *engine.Rematch(published, request + "}");
  EXPECT_THAT(ChangesOf(changes),
              ::testing::ElementsAre("m1 w2> CHANGE_KIND_LEFT", "m2 w3>w2 CHANGE_KIND_MOVED",
                                     "m3 w1>w3 CHANGE_KIND_MOVED"));
  v1::Matching saved = *engine.Rematch(published, request + ", 'matching_id': 'x'}");
  EXPECT_EQ(saved.assignments_size(), 2);
  KeepChangesOnly(saved);
  EXPECT_EQ(changes.SerializeAsString(), saved.SerializeAsString());
  EXPECT_TRUE(absl::IsInvalidArgument(LoadMatching(engine.market(), changes).status()));
}

}  // namespace
}  // namespace steadymatch::server
