// The service on a database that fails, changes under it, or holds what an earlier release wrote.

#include <atomic>
#include <filesystem>

#include "steadymatch/server/service/fingerprint.h"
#include "steadymatch/tests/server/helpers.h"
#include "steadymatch/tests/server/in_process.h"
#include "store/records.pb.h"

namespace steadymatch::server {
namespace {

class FaultsTest : public DatabaseTest {
 protected:
  // All that the store holds, every byte of it verified.
  std::vector<std::string> Inventory() {
    std::vector<std::string> names;
    size_t chunks = 0;
    for (const char* collection : {"markets", "markets/m/matchings"}) {
      const std::vector<Record> records = store_.List({collection, ""}, 100, patient).value();
      for (const Record& record : records) {
        EXPECT_OK(store_.ReadBody(record, patient));
        names.push_back(record.name.ToString());
        chunks += record.body_size > 0 ? 1 : 0;
      }
    }
    EXPECT_EQ(sql_->Execute({"SELECT version FROM steadymatch_chunks"})->size(), chunks);
    return names;
  }

  const v1::Market market_ = RandomMarket(1);
  Store store_{BackendAt(database_)};
  const std::unique_ptr<Connection> sql_ = BackendAt(database_).connect().value();
};

TEST_P(FaultsTest, EachStatementFailsInTurn) {
  InProcessServer server(database_, {.cache_bytes = 0});
  const std::string first = "markets/m/matchings/first";
  const std::vector<std::function<absl::Status()>> season = {
      [&] { return server->CreateMarket(Creating("m", market_)).status(); },
      [&] { return server->CreateMarket(Creating("m", market_)).status(); },
      [&] { return server->GetMarket(Named("markets/m")).status(); },
      [&] { return server->ListMarkets().status(); },
      [&] { return server->ListMatchings(Text{"parent: 'markets/m'"}).status(); },
      [&] { return server->Solve(Solving("m", "first")).status(); },
      [&] { return server->Solve(Solving("m", "first")).status(); },
      [&] { return server->Rematch(Rematching(first, "a1", "second")).status(); },
      [&] { return server->GetMatching(Named(first)).status(); },
      [&] { return server->DeleteMatching(Named(first)); },
      [&] { return server->DeleteMarket(Text{"name: 'markets/m' force: true"}); },
  };
  enum Failure { kBeforeRunning, kAfterRunning, kOutOfMemory };
  for (const Failure failure : {kBeforeRunning, kAfterRunning, kOutOfMemory}) {
    for (const auto& call : season) {
      const std::vector<std::string> before = Inventory();
      for (int doomed = 0;; ++doomed) {
        std::atomic<int> statements = 0;
        std::atomic<bool> committed = false;
        server.Intercept([&](const Statement& statement, Connection& real) -> absl::StatusOr<Rows> {
          if (statements++ != doomed) return real.Execute(statement);
          if (failure == kOutOfMemory) throw std::bad_alloc();
          if (failure == kAfterRunning) {
            committed = real.Execute(statement).ok() && statement.sql == "COMMIT";
          }
          return absl::UnavailableError("unplugged");
        });
        const absl::Status status = call();
        server.Intercept(nullptr);
        if (statements <= doomed) {
          ASSERT_OK(status);
          ASSERT_GT(doomed, 0);
          break;
        }
        ASSERT_THAT(status, failure == kOutOfMemory ? FailsWith(Code::kResourceExhausted, "memory")
                                                    : FailsWith(Code::kUnavailable, "unplugged"));
        ASSERT_EQ(Inventory() != before, committed);
        if (committed) break;
      }
    }
    EXPECT_THAT(Inventory(), testing::IsEmpty());
  }
}

TEST_P(FaultsTest, NothingIsSavedInAMarketThatWasReplacedMeanwhile) {
  InProcessServer server(database_);
  const InProcessServer other(database_);
  for (const bool id_is_taken : {false, true}) {
    ASSERT_OK(server->CreateMarket(Creating("m", market_)));
    server.Intercept([&](const Statement& statement, Connection& real) {
      if (statement.sql.starts_with("BEGIN")) {
        EXPECT_OK(other->DeleteMarket(Named("markets/m")));
        EXPECT_OK(other->CreateMarket(Creating("m", RandomMarket(2))));
        if (id_is_taken) {
          EXPECT_OK(other->Solve(Solving("m", "x")));
        }
      }
      return real.Execute(statement);
    });
    EXPECT_THAT(server->Solve(Solving("m", "x")), FailsWith(Code::kAborted, "nothing was saved"));
    server.Intercept(nullptr);
    EXPECT_THAT(Inventory(), testing::SizeIs(id_is_taken ? 2 : 1));
    ASSERT_OK(server->DeleteMarket(Text{"name: 'markets/m' force: true"}));
  }
}

TEST_P(FaultsTest, DamageGivesDataLossAndNoAnswer) {
  const InProcessServer server(database_, {.cache_bytes = 0});
  ASSERT_OK(server->CreateMarket(Creating("m", market_)));
  const std::string name = server->Solve(Solving("m", "x")).value().name();
  // One id turns into another, which leaves a well-formed message.
  const auto damage = [&](const RecordName& target) {
    const Record record = store_.Find(target, patient).value();
    std::string body = store_.ReadBody(record, patient).value();
    body.replace(body.find("p1"), 2, "p2");
    RunSql(database_, {"UPDATE steadymatch_chunks SET data = $1 WHERE version = $2",
                       {Blob{body}, record.version}});
  };
  damage({"markets/m/matchings", "x"});
  EXPECT_THAT(server->GetMatching(Named(name)), FailsWith(Code::kDataLoss, name));
  EXPECT_THAT(server->Rematch(Rematching(name, "a1")), FailsWith(Code::kDataLoss, name));
  EXPECT_THAT(server->Solve(Solving("m", "x")), FailsWith(Code::kDataLoss, name));
  damage({"markets", "m"});
  EXPECT_THAT(server->Solve(Solving("m")), FailsWith(Code::kDataLoss, "markets/m"));
  EXPECT_THAT(server->CreateMarket(Creating("m", market_)),
              FailsWith(Code::kDataLoss, "markets/m"));
}

TEST_P(FaultsTest, ARematchFromTheCacheReadsTwoHeadsAndNothingElse) {
  InProcessServer server(database_);
  ASSERT_OK(server->CreateMarket(Creating("m", market_)));
  const auto rematch = Rematching(server->Solve(Solving("m", "x")).value().name(), "a1");
  ASSERT_OK(server->Rematch(rematch));
  std::atomic<int> statements = 0;
  server.Intercept([&](const Statement& statement, Connection& real) {
    ++statements;
    EXPECT_THAT(statement.sql, testing::Not(testing::HasSubstr("chunks")));
    return real.Execute(statement);
  });
  EXPECT_OK(server->Rematch(rematch));
  EXPECT_EQ(statements, 2);
}

// A release with another lottery is played by a record with the order of another seed.
TEST_P(FaultsTest, AStoredOrderWinsOverTodaysTieBreak) {
  const InProcessServer server(database_);
  v1::Market market = Text{
      "applicants {id: 'ann' preferences: 'north'} applicants {id: 'bob' preferences: 'north'} "
      "programs {id: 'north' preferences: ['ann', 'bob'] costs: [1, 1]}"};
  const auto winner = [&](const std::string& id) {
    return server->Solve(Solving(id)).value().assignments(0).applicant();
  };
  ASSERT_OK(server->CreateMarket(Creating("today", market)));
  v1::Market reseeded = market;
  std::string id;
  do {
    reseeded.set_lottery_seed(reseeded.lottery_seed() + 1);
    id = std::to_string(reseeded.lottery_seed());
    ASSERT_OK(server->CreateMarket(Creating(id, reseeded)));
  } while (winner(id) == winner("today"));

  const Record record = store_.Find({"markets", id}, patient).value();
  store::MarketHead head;
  store::MarketBody body;
  ASSERT_TRUE(head.ParseFromString(record.head) &&
              body.ParseFromString(*store_.ReadBody(record, patient)));
  head.set_fingerprint(Fingerprint(market));
  *body.mutable_market() = market;
  ASSERT_OK(store_.Insert({.name = {"markets", "earlier"}, .head = head.SerializeAsString()},
                          body.SerializeAsString(), patient));
  EXPECT_EQ(winner("earlier"), winner(id));
}

ON_EACH_DATABASE(FaultsTest);

// The file must never be written anew: it stands for the stores that users have.
TEST(FormatTest, AStoreOfFormat1OpensAndGivesTheSameAnswers) {
  const support::TempDir folder;
  std::filesystem::copy(STEADYMATCH_SOURCE_DIR "/tests/server/format_1.db", folder / "db");
  const InProcessServer server(folder / "db");
  const v1::Market market = server->GetMarket(Named("markets/spring")).value();
  EXPECT_THAT(market.applicants(), testing::SizeIs(6));
  const v1::Matching first = server->GetMatching(Named("markets/spring/matchings/first")).value();
  EXPECT_THAT(first.assignments(), testing::SizeIs(5));
  EXPECT_TRUE(first.statistics().stable());  // The record does not say.

  // Each of these succeeds only with the content that is stored.
  EXPECT_OK(server->CreateMarket(Creating("spring", market)));
  EXPECT_THAT(server->Solve(Solving("spring", "first")).value(), SameMessage(first));
  EXPECT_OK(server->Rematch(Rematching(first.name(), "ann", "second")));
  EXPECT_THAT(server->ListMatchings(Text{"parent: 'markets/spring'"}).value(), testing::SizeIs(2));
}

// Nor must this one.
TEST(FormatTest, AStoreOfFormat2OpensAndGivesTheSameAnswers) {
  const support::TempDir folder;
  std::filesystem::copy(STEADYMATCH_SOURCE_DIR "/tests/server/format_2.db", folder / "db");
  const InProcessServer server(folder / "db");
  const v1::Market market = server->GetMarket(Named("markets/spring")).value();
  EXPECT_EQ(market.leave_model().independent().rate_spread(), 0.25);
  EXPECT_OK(server->CreateMarket(Creating("spring", market)));

  const v1::Matching first = server->GetMatching(Named("markets/spring/matchings/first")).value();
  EXPECT_EQ(first.extra_seats().at("north"), 1);
  EXPECT_THAT(first.departures().settled(), testing::ElementsAre("cy"));
  EXPECT_THAT(server->Rematch(Rematching(first.name(), "ann", "second")).value(),
              SameMessage(server->GetMatching(Named("markets/spring/matchings/second")).value()));
}

}  // namespace

}  // namespace steadymatch::server
