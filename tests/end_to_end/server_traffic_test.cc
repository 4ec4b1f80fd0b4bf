// 32 clients with mixed calls, every answer checked.

#include <atomic>
#include <chrono>
#include <iostream>

#include "steadymatch/core/base/stopwatch.h"
#include "steadymatch/tests/end_to_end/server_helpers.h"
#include "steadymatch/tests/end_to_end/server_oracle.h"

namespace steadymatch::server {
namespace {

constexpr int kClients = 32;
constexpr int kMarketSize = 20;

// A market, and the answers to the calls that are made about it.
struct Script {
  explicit Script(int number)
      : id("m" + std::to_string(number)),
        oracle(number, kMarketSize),
        rematch(Rematching("markets/" + id + "/matchings/first", "a1")),
        solution(Essence(oracle.solution())),
        repair(Essence(oracle.Repair(oracle.solution(), rematch))) {}

  std::string id;
  Oracle oracle;
  v1::RematchRequest rematch;
  std::string solution;
  std::string repair;
};

class TrafficTest : public DatabaseTest {
 protected:
  void CallOnce(const Client& client, int thread, std::mt19937& random) {
    const Script& script = scripts_[random() % scripts_.size()];
    const uint32_t share = random() % 100;
    if (share < 30) {
      EXPECT_EQ(Essence(client.Solve(Solving(script.id))), script.solution);
    } else if (share < 60) {
      EXPECT_EQ(Essence(client.Rematch(script.rematch)), script.repair);
    } else if (share < 75) {
      EXPECT_EQ(Essence(client.GetMatching(Named(script.rematch.matching()))), script.solution);
    } else if (share < 80) {
      EXPECT_GE(client.ListMarkets().value().size(), scripts_.size());
    } else if (share < 85) {
      v1::SolveRequest request;
      *request.mutable_inline_market() = script.oracle.market();
      EXPECT_EQ(Essence(client.Solve(request)), script.solution);
    } else {
      Contend(client, scripts_[thread % 2], share % 3);
    }
  }

  // All clients create, solve and delete one id, with two contents.
  void Contend(const Client& client, const Script& script, uint32_t choice) {
    if (choice == 0) {
      const absl::Status status =
          client.CreateMarket(Creating("contested", script.oracle.market())).status();
      EXPECT_THAT(status.code(), testing::AnyOf(Code::kOk, Code::kAlreadyExists)) << status;
    } else if (choice == 1) {
      const absl::Status status =
          client.DeleteMarket(Text{"name: 'markets/contested' force: true"});
      EXPECT_THAT(status.code(), testing::AnyOf(Code::kOk, Code::kNotFound)) << status;
    } else {
      const auto result = client.Solve(Solving("contested", "x"));
      if (absl::IsNotFound(result.status()) || absl::IsAborted(result.status())) return;
      EXPECT_THAT(Essence(result), testing::AnyOf(scripts_[0].solution, scripts_[1].solution));
      ++contested_answers_;
    }
  }

  std::vector<Script> scripts_;
  std::atomic<int> contested_answers_ = 0;
};

TEST_P(TrafficTest, NoAnswerIsWrongAndMemoryStaysFlat) {
  const double seconds = Soaking() ? 120 : 1;
  const ServerProcess server({"--database", database_, "--cache-bytes", "256kB"});
  for (int i = 0; i < 12; ++i) {
    const Script& script = scripts_.emplace_back(i);
    ASSERT_OK(ClientOf(server).CreateMarket(Creating(script.id, script.oracle.market())));
    ASSERT_OK(ClientOf(server).Solve(Solving(script.id, "first")));
  }

  std::array<std::vector<double>, kClients> latencies;
  int64_t early_bytes = 0;
  int64_t late_bytes = 0;
  const Stopwatch elapsed;
  InParallel(kClients + 1, [&](int thread) {
    if (thread == kClients) {
      std::this_thread::sleep_for(std::chrono::duration<double>(seconds * 0.25));
      early_bytes = server.MemoryBytes("VmRSS");
      std::this_thread::sleep_for(std::chrono::duration<double>(seconds * 0.74));
      late_bytes = server.MemoryBytes("VmRSS");
      return;
    }
    const Client client = Client::Connect(server.address()).value();
    std::mt19937 random(thread);
    do {
      const Stopwatch call;
      CallOnce(client, thread, random);
      latencies[thread].push_back(call.seconds());
      // The rarest kind of call must have come up too.
    } while (elapsed.seconds() < seconds + (contested_answers_ < 3 ? 60 : 0) && !HasFailure());
  });
  EXPECT_GE(contested_answers_, 3);
  if (!Soaking()) return;

  EXPECT_LT(late_bytes, early_bytes * 5 / 4);
  std::vector<double> all;
  for (const auto& own : latencies) all.insert(all.end(), own.begin(), own.end());
  std::ranges::sort(all);
  std::cout << GetParam() << ": " << all.size() << " calls, " << all.size() / seconds
            << " a second; median " << 1000 * all[all.size() / 2] << " ms, p99 "
            << 1000 * all[all.size() * 99 / 100] << " ms; resident " << (early_bytes >> 20)
            << " MiB after a quarter, " << (late_bytes >> 20) << " MiB at the end; "
            << server.Metric("steadymatch_cache_evictions_total") << " evictions\n";
}

ON_EACH_DATABASE(TrafficTest);

}  // namespace

}  // namespace steadymatch::server
