// What was acknowledged survives a crash, and a backup.

#include <atomic>
#include <chrono>
#include <csignal>
#include <iostream>

#include "steadymatch/tests/end_to_end/server_helpers.h"
#include "steadymatch/tests/end_to_end/server_oracle.h"

namespace steadymatch::server {
namespace {

class DurabilityTest : public DatabaseTest {};

// A market's life, one write a step.
enum Step { kNothing, kCreated, kSolved, kRematched, kDeleted };

struct Season {
  absl::Status Take(Step step, const Client& client) const {
    if (step == kCreated) return client.CreateMarket(Creating(id, oracle->market())).status();
    if (step == kSolved) return client.Solve(Solving(id, "first")).status();
    if (step == kRematched) return client.Rematch(rematch()).status();
    return client.DeleteMarket(Text{"force: true name: 'markets/" + id + "'"});
  }

  // The step that the server shows, having checked that all it shows is whole.
  Step Found(const Client& client) const {
    const auto market = client.GetMarket(Named("markets/" + id));
    const auto first = client.GetMatching(Named(rematch().matching()));
    const auto second = client.GetMatching(Named("markets/" + id + "/matchings/second"));
    for (const absl::Status& status : {market.status(), first.status(), second.status()}) {
      EXPECT_TRUE(status.ok() || absl::IsNotFound(status)) << status;
    }
    EXPECT_TRUE(market.ok() >= first.ok() && first.ok() >= second.ok()) << id;
    if (!market.ok()) return kNothing;
    EXPECT_THAT(Content(*market), SameMessage(oracle->market()));
    if (!first.ok()) return kCreated;
    EXPECT_EQ(Essence(first), Essence(oracle->solution()));
    if (!second.ok()) return kSolved;
    EXPECT_EQ(Essence(second), Essence(oracle->Repair(*first, rematch())));
    return kRematched;
  }

  v1::RematchRequest rematch() const {
    return Rematching("markets/" + id + "/matchings/first", "a1", "second");
  }

  std::string id;
  const Oracle* oracle;
  Step acknowledged = kNothing;
  Step attempted = kNothing;
};

TEST_P(DurabilityTest, KillsDuringWritesLoseNothingAndTearNothing) {
  constexpr int kWriters = 4;
  const int kills = Soaking() ? 200 : 5;
  const std::array<Oracle, 2> oracles = {Oracle(1, 20), Oracle(2, 30)};
  ServerProcess server({"--database", database_});
  std::mt19937 random(1);
  std::array<std::vector<Season>, kWriters> seasons;
  std::atomic<int> writes = 0;

  for (int kill = 0; kill < kills; ++kill) {
    const Client client = ClientOf(server);
    const auto write_until_killed = [&](int writer) {
      for (std::vector<Season>& own = seasons[writer];;) {
        const size_t number = own.size() * kWriters + writer;
        Season& season = own.emplace_back(std::to_string(number), &oracles[writer % 2]);
        for (const Step step : {kCreated, kSolved, kRematched, kDeleted}) {
          if (step == kDeleted && own.size() % 2 == 0) break;
          season.attempted = step;
          if (const absl::Status status = season.Take(step, client); !status.ok()) {
            EXPECT_EQ(status.code(), Code::kUnavailable) << status;
            return;
          }
          season.acknowledged = step;
          ++writes;
        }
      }
    };
    const int enough = writes + 8 * kWriters;
    InParallel(kWriters + 1, [&](int thread) {
      if (thread < kWriters) return write_until_killed(thread);
      EXPECT_TRUE(Eventually([&] { return writes >= enough; }));
      std::this_thread::sleep_for(std::chrono::microseconds(random() % 20'000));
      server.Stop(SIGKILL);
    });
    server.Start();
  }

  const Client client = ClientOf(server);
  int landed = 0;
  int whole_seasons = 0;
  for (const std::vector<Season>& own : seasons) {
    for (const Season& season : own) {
      const auto shown = [](Step step) { return step == kDeleted ? kNothing : step; };
      const Step found = season.Found(client);
      EXPECT_THAT(found, testing::AnyOf(shown(season.acknowledged), shown(season.attempted)))
          << season.id;
      landed += found != shown(season.acknowledged) ? 1 : 0;
      whole_seasons += found == kRematched ? 1 : 0;
    }
  }
  EXPECT_GT(whole_seasons, 0);
  if (!OnPostgres()) {
    EXPECT_EQ(RunSql(database_, {"PRAGMA integrity_check"}), Rows{{"ok"}});
  }
  std::cout << GetParam() << ": " << kills << " kills, " << writes << " acknowledged writes, "
            << landed << " stored but not acknowledged\n";
}

// The commands are those of docs/operations.md.
TEST_P(DurabilityTest, ABackupOfARunningServerCanBeRestored) {
  const Oracle oracle(1);
  const Season season = {"m", &oracle};
  const ServerProcess original({"--database", database_});
  for (const Step step : {kCreated, kSolved, kRematched}) {
    ASSERT_OK(season.Take(step, ClientOf(original)));
  }
  const std::string restored = NewDatabase();
  if (OnPostgres()) {
    const std::string dump = folder_ / "backup.dump";
    support::OutputOf(
        {support::Postgres::Tool("pg_dump"), "--format=custom", "--file", dump, database_});
    support::OutputOf({support::Postgres::Tool("pg_restore"), "--single-transaction", "--no-owner",
                       "--clean", "--if-exists", "--dbname", restored, dump});
  } else {
    support::OutputOf({"sqlite3", database_, "VACUUM INTO '" + restored + "'"});
  }
  ASSERT_OK(season.Take(kDeleted, ClientOf(original)));

  const ServerProcess copy({"--database", restored});
  EXPECT_EQ(season.Found(ClientOf(copy)), kRematched);
  EXPECT_OK(ClientOf(copy).Solve(Solving("m", "third")));
}

ON_EACH_DATABASE(DurabilityTest);

}  // namespace

}  // namespace steadymatch::server
