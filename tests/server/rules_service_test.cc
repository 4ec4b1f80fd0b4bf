// What the rules mean for the store and the limits, and the fields that a server does not know.

#include <filesystem>

#include "steadymatch/tests/server/helpers.h"
#include "steadymatch/tests/server/in_process.h"
#include "store/records.pb.h"

namespace steadymatch::server {
namespace {

// Either of Kiln and Loom can run, but not both.
v1::Market ProjectsWithMinimums() {
  return Text{R"(
      applicants {id: 'a' preferences: ['kiln', 'loom']}
      applicants {id: 'b' preferences: ['loom', 'kiln']}
      programs {id: 'kiln' capacity: 2 min_size: 2 preferences: ['a', 'b']}
      programs {id: 'loom' capacity: 2 min_size: 2 preferences: ['a', 'b']})"};
}

// The couple displaces the singles from their first choices, and is displaced by them in turn.
v1::Market CoupleOrSingles() {
  return Text{R"(
      applicants {id: 'ann'} applicants {id: 'bob'}
      applicants {id: 'cy' preferences: ['north', 'west']}
      applicants {id: 'di' preferences: ['west', 'north']}
      programs {id: 'north' preferences: ['di', 'ann', 'cy']}
      programs {id: 'west' preferences: ['cy', 'bob', 'di']}
      couples {first: 'ann' second: 'bob' preferences {first: 'north' second: 'west'}})"};
}

class StoredRulesTest : public DatabaseTest {
 protected:
  Store store_{BackendAt(database_)};
};

TEST_P(StoredRulesTest, OnlyARuleRaisesTheFormat) {
  const InProcessServer server(database_);
  const auto format = [&] {
    return RunSql(database_, {"SELECT CAST(format AS TEXT) FROM steadymatch_format"});
  };
  v1::Market with_groups = RandomMarket(1);
  with_groups.mutable_applicants(0)->add_groups("g");
  ASSERT_OK(server->CreateMarket(Creating("groups", with_groups)));
  ASSERT_OK(server->Solve(Solving("groups", "first")));
  EXPECT_EQ(format(), Rows{{"1"}});
  ASSERT_OK(server->CreateMarket(Creating("rules", ProjectsWithMinimums())));
  EXPECT_EQ(format(), Rows{{"3"}});
  ASSERT_OK(server->CreateMarket(Creating("couples", CoupleOrSingles())));
  EXPECT_EQ(format(), Rows{{"4"}});
}

TEST_P(StoredRulesTest, AStoredSettlementCountsThoughTheSearchFindsAnother) {
  const InProcessServer server(database_);
  ASSERT_OK(server->CreateMarket(Creating("today", ProjectsWithMinimums())));
  EXPECT_EQ(server->Solve(Solving("today"))->assignments(0).program(), "loom");

  const Record record = store_.Find({"markets", "today"}, patient).value();
  store::MarketHead head;
  store::MarketBody body;
  ASSERT_TRUE(head.ParseFromString(record.head) &&
              body.ParseFromString(*store_.ReadBody(record, patient)));
  ASSERT_THAT(body.closed_programs(), testing::ElementsAre("kiln"));
  body.set_closed_programs(0, "loom");
  head.set_order_fingerprint("of another settlement");
  ASSERT_OK(store_.Insert({.name = {"markets", "earlier"}, .head = head.SerializeAsString()},
                          body.SerializeAsString(), patient));
  EXPECT_EQ(server->Solve(Solving("earlier"))->assignments(0).program(), "kiln");
}

TEST_P(StoredRulesTest, AStoredMatchOfCouplesCountsThoughTheSearchFindsAnother) {
  const InProcessServer server(database_);
  ASSERT_OK(server->CreateMarket(Creating("today", CoupleOrSingles())));
  const Record record = store_.Find({"markets", "today"}, patient).value();
  store::MarketHead head;
  store::MarketBody body;
  ASSERT_TRUE(head.ParseFromString(record.head) &&
              body.ParseFromString(*store_.ReadBody(record, patient)));
  ASSERT_THAT(body.places(), testing::ElementsAre(-1, -1, 1, 0));
  const auto store_as = [&](const std::string& id) {
    head.set_order_fingerprint(id);
    return store_.Insert({.name = {"markets", id}, .head = head.SerializeAsString()},
                         body.SerializeAsString(), patient);
  };
  body.mutable_places()->SwapElements(2, 3);
  body.mutable_couple_search()->set_verdict(v1::COUPLE_VERDICT_UNDECIDED);
  ASSERT_OK(store_as("earlier"));
  const v1::Matching earlier = server->Solve(Solving("earlier")).value();
  EXPECT_EQ(earlier.assignments(0).program(), "north");
  EXPECT_EQ(earlier.couple_search().verdict(), v1::COUPLE_VERDICT_UNDECIDED);
  body.set_places(0, 1);
  ASSERT_OK(store_as("damaged"));
  EXPECT_THAT(server->Solve(Solving("damaged")), FailsWith(Code::kDataLoss, "does not fit"));
}

ON_EACH_DATABASE(StoredRulesTest);

// The file must never be written anew: it stands for the stores that users have.
TEST(FormatTest, AStoreOfFormat3OpensAndGivesTheSameAnswers) {
  const support::TempDir folder;
  std::filesystem::copy(STEADYMATCH_SOURCE_DIR "/tests/server/format_3.db", folder / "db");
  const InProcessServer server(folder / "db");
  for (const std::string id : {"schools", "projects"}) {
    const v1::Market market = server->GetMarket(Named("markets/" + id)).value();
    EXPECT_EQ(market.summary().closed_program_count(), 1);
    EXPECT_EQ(market.summary().reverted_seat_count(), id == "schools" ? 1 : 0);
    EXPECT_OK(server->CreateMarket(Creating(id, market)));

    const std::string matchings = "markets/" + id + "/matchings/";
    const v1::Matching first = server->GetMatching(Named(matchings + "first")).value();
    EXPECT_THAT(first.rule_report().closed_programs(), testing::SizeIs(1));
    EXPECT_THAT(server->Solve(Solving(id, "first")).value(), SameMessage(first));
    EXPECT_THAT(server->Rematch(Rematching(first.name(), "ann", "second")).value(),
                SameMessage(server->GetMatching(Named(matchings + "second")).value()));
  }
}

// Nor must this one.
TEST(FormatTest, AStoreOfFormat4OpensAndGivesTheSameAnswers) {
  const support::TempDir folder;
  std::filesystem::copy(STEADYMATCH_SOURCE_DIR "/tests/server/format_4.db", folder / "db");
  const InProcessServer server(folder / "db");
  for (const std::string id : {"couples", "most-placed"}) {
    const v1::Market market = server->GetMarket(Named("markets/" + id)).value();
    EXPECT_TRUE(id == "couples" ? market.summary().has_couple_search()
                                : market.summary().most_placed().proven());
    const std::string matchings = "markets/" + id + "/matchings/";
    const v1::Matching first = server->GetMatching(Named(matchings + "first")).value();
    EXPECT_THAT(server->Solve(Solving(id, "first")).value(), SameMessage(first));
    EXPECT_THAT(server->Rematch(Rematching(first.name(), "a1", "second")).value(),
                SameMessage(server->GetMatching(Named(matchings + "second")).value()));
  }
}

// Nor this.
TEST(FormatTest, AStoreOfFormat5OpensAndGivesTheSameAnswers) {
  const support::TempDir folder;
  std::filesystem::copy(STEADYMATCH_SOURCE_DIR "/tests/server/format_5.db", folder / "db");
  const InProcessServer server(folder / "db");
  const v1::Matching first = server->GetMatching(Named("markets/unlisted/matchings/first")).value();
  EXPECT_EQ(first.statistics().placed_count(), 3);
  EXPECT_THAT(first.statistics().choice_counts(), testing::ElementsAre(1));
  EXPECT_THAT(server->Solve(Solving("unlisted", "first")).value(), SameMessage(first));
  EXPECT_THAT(server->Rematch(Rematching(first.name(), "ann", "second")).value(),
              SameMessage(server->GetMatching(Named("markets/unlisted/matchings/second")).value()));
}

TEST(RuleLimitsTest, APairOfACoupleCountsAsTwoEntries) {
  const InProcessServer server(kInMemory, {.limits = {.entries = 11}});
  EXPECT_THAT(server->CreateMarket(Creating("m", CoupleOrSingles())),
              FailsWith(Code::kInvalidArgument, "12 list entries"));
}

TEST(RuleLimitsTest, AMarketIsCountedWithItsReserves) {
  v1::Market market = RandomMarket(1);
  const InProcessServer by_agents(kInMemory, {.limits = {.agents = 16}});
  const InProcessServer by_entries(kInMemory, {.limits = {.entries = 128}});
  EXPECT_OK(by_agents->CreateMarket(Creating("plain", market)));
  EXPECT_OK(by_entries->CreateMarket(Creating("plain", market)));
  *market.mutable_programs(0)->add_reserves() = Text{"group: 'g' seats: 1"};
  EXPECT_THAT(by_agents->CreateMarket(Creating("ruled", market)),
              FailsWith(Code::kInvalidArgument, "17 agents"));
  EXPECT_THAT(by_entries->CreateMarket(Creating("ruled", market)),
              FailsWith(Code::kInvalidArgument, "144 list entries"));
}

void AddUnknownField(google::protobuf::Message& message) {
  message.GetReflection()->MutableUnknownFields(&message)->AddVarint(999, 1);
}

TEST(UnknownFieldsTest, TheyAreRefusedInWhatIsComputedOn) {
  const InProcessServer server;
  v1::Market market = RandomMarket(1);
  ASSERT_OK(server->CreateMarket(Creating("m", market)));
  AddUnknownField(*market.mutable_programs(2));
  EXPECT_THAT(server->CreateMarket(Creating("n", market)),
              FailsWith(Code::kInvalidArgument, "market.programs[2]: has field number 999"));
  EXPECT_THAT(server->GetMarket(Named("markets/n")), FailsWith(Code::kNotFound, ""));
  v1::SolveRequest solve = Solving("m");
  AddUnknownField(solve);
  EXPECT_THAT(server->Solve(solve), FailsWith(Code::kInvalidArgument, "of SolveRequest"));

  // A later server's result may have more figures, and is still a matching.
  v1::EvaluateRequest evaluate = Text{"market: 'markets/m'"};
  v1::Matching& matching = *evaluate.mutable_inline_matching();
  matching = server->Solve(Solving("m")).value();
  AddUnknownField(*matching.mutable_statistics());
  EXPECT_OK(server->Evaluate(evaluate));
  AddUnknownField(*matching.mutable_departures());
  EXPECT_THAT(server->Evaluate(evaluate),
              FailsWith(Code::kInvalidArgument, "inline_matching.departures"));
}

}  // namespace
}  // namespace steadymatch::server
