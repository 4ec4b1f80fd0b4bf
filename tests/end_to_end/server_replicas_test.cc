// Two servers that share nothing but a PostgreSQL database.

#include <atomic>
#include <csignal>

#include "steadymatch/tests/end_to_end/server_helpers.h"
#include "steadymatch/tests/end_to_end/server_oracle.h"

namespace steadymatch::server {
namespace {

class ReplicasTest : public testing::Test {
 protected:
  support::Postgres& postgres_ = support::Postgres::Shared();
  const support::Arguments flags_ = {"--database", postgres_.NewDatabase()};
  ServerProcess east_server_{flags_};
  ServerProcess west_server_{flags_};
  const Client east_ = ClientOf(east_server_);
  const Client west_ = ClientOf(west_server_);
  const Oracle old_{1};
  const Oracle new_{2};
};

TEST_F(ReplicasTest, OneAnswersForWhatTheOtherStoredAndNeverFromAnOldCache) {
  ASSERT_NE(Essence(old_.solution()), Essence(new_.solution()));
  const v1::RematchRequest rematch = Rematching("markets/m/matchings/x", "a1");
  for (const Oracle* oracle : {&old_, &new_, &old_}) {
    ASSERT_OK(east_.CreateMarket(Creating("m", oracle->market())));
    EXPECT_THAT(west_.Rematch(rematch), FailsWith(Code::kNotFound, "matchings/x"));
    ASSERT_OK(east_.Solve(Solving("m", "x")));
    EXPECT_EQ(Essence(west_.Solve(Solving("m"))), Essence(oracle->solution()));
    EXPECT_EQ(Essence(west_.Rematch(rematch)),
              Essence(oracle->Repair(oracle->solution(), rematch)));
    ASSERT_OK(east_.DeleteMarket(Text{"name: 'markets/m' force: true"}));
    EXPECT_THAT(west_.Solve(Solving("m")), FailsWith(Code::kNotFound, "markets/m"));
  }
}

TEST_F(ReplicasTest, BothCreateOneIdAtOnce) {
  for (int round = 0; round < 20; ++round) {
    const std::string id = std::to_string(round);
    const bool same = round % 2 == 0;
    const std::array<const Oracle*, 2> wanted = {&old_, same ? &old_ : &new_};
    std::array<absl::Status, 2> results;
    InParallel(2, [&](int i) {
      results[i] =
          (i == 0 ? east_ : west_).CreateMarket(Creating(id, wanted[i]->market())).status();
    });
    const int winner = results[0].ok() ? 0 : 1;
    EXPECT_OK(results[winner]);
    EXPECT_EQ(results[1 - winner].code(), same ? Code::kOk : Code::kAlreadyExists);
    for (const Client& replica : {east_, west_}) {
      EXPECT_EQ(Essence(replica.Solve(Solving(id))), Essence(wanted[winner]->solution()));
    }
  }
}

TEST_F(ReplicasTest, ARetryingClientDoesNotNoticeThatOneIsKilled) {
  const Client both =
      Client::Connect(east_server_.address() + "," + west_server_.address()).value();
  std::atomic<int> rounds = 0;
  std::atomic<bool> done = false;
  InParallel(5, [&](int thread) {
    if (thread == 0) {
      EXPECT_TRUE(Eventually([&] { return rounds > 10; }));
      EXPECT_THAT(east_server_.log(), testing::HasSubstr("method=Solve"));
      east_server_.Stop(SIGKILL);
      const int enough = rounds + 20;
      EXPECT_TRUE(Eventually([&] { return rounds > enough; }));
      done = true;
    }
    for (const std::string id = std::to_string(thread); !done; ++rounds) {
      EXPECT_OK(both.CreateMarket(Creating(id, old_.market())));
      EXPECT_EQ(Essence(both.Solve(Solving(id, "x"))), Essence(old_.solution()));
      EXPECT_OK(both.DeleteMarket(Text{"force: true name: 'markets/" + id + "'"}));
    }
  });
}

TEST_F(ReplicasTest, AreNotReadyWhileTheDatabaseIsDownAndRecoverByThemselves) {
  ASSERT_OK(east_.CreateMarket(Creating("m", old_.market())));
  postgres_.Stop();
  const ServerProcess latecomer(flags_);
  const std::vector<Client> replicas = {east_, west_, ClientOf(latecomer)};
  for (const Client& replica : replicas) {
    EXPECT_TRUE(Eventually([&] { return !replica.CheckHealth().ok(); }));
    EXPECT_OK(replica.CheckHealth(client::Probe::kLiveness));
    EXPECT_THAT(replica.Solve(Solving("m")), FailsWith(Code::kUnavailable, "PostgreSQL"));
  }
  postgres_.Start();
  for (const Client& replica : replicas) {
    EXPECT_TRUE(Eventually([&] { return replica.CheckHealth().ok(); }));
    EXPECT_EQ(Essence(replica.Solve(Solving("m", "x"))), Essence(old_.solution()));
  }
  EXPECT_THAT(latecomer.log(), testing::HasSubstr("not ready"));
  EXPECT_THAT(latecomer.log(), testing::Not(testing::HasSubstr(support::Postgres::kPassword)));
}

}  // namespace

}  // namespace steadymatch::server
