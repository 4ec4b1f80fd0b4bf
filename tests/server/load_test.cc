// Limits, overload, progress and cancellation, through gRPC.

#include <future>
#include <latch>
#include <stop_token>

#include "google/protobuf/io/zero_copy_stream_impl_lite.h"
#include "google/rpc/error_details.pb.h"
#include "google/rpc/status.pb.h"
#include "steadymatch/tests/server/helpers.h"
#include "steadymatch/tests/server/in_process.h"

namespace steadymatch::server {
namespace {

template <typename Detail>
Detail DetailOf(const absl::Status& status) {
  google::rpc::Status details;
  details.ParseFromString(
      std::string(status.GetPayload(client::kErrorDetailsPayload).value_or(absl::Cord())));
  Detail detail;
  for (const auto& any : details.details()) any.UnpackTo(&detail);
  return detail;
}

TEST(LimitsTest, EachHoldsExactlyAndIsNamed) {
  v1::SolveRequest request = Text{"leave_model {independent {samples: 5}}"};
  const v1::Market& market = *request.mutable_inline_market() = RandomMarket(1);
  const Limits exact = {.request_bytes = static_cast<int64_t>(request.ByteSizeLong()),
                        .agents = 16,
                        .entries = 128,
                        .id_bytes = 2,
                        .scenario_work = 10 * 10'000,
                        .cost = 4};
  EXPECT_OK(InProcessServer(kInMemory, {.limits = exact})->Solve(request));

  const std::vector<std::pair<std::string, void (*)(Limits&)>> tightenings = {
      {"--max-request-bytes", [](Limits& limits) { limits.request_bytes -= 20; }},
      {"--max-agents", [](Limits& limits) { --limits.agents; }},
      {"--max-entries", [](Limits& limits) { --limits.entries; }},
      {"--max-id-bytes", [](Limits& limits) { --limits.id_bytes; }},
      {"--max-scenario-work", [](Limits& limits) { --limits.scenario_work; }},
      {"--max-cost", [](Limits& limits) { --limits.cost; }}};
  for (const auto& [flag, tighten] : tightenings) {
    Limits limits = exact;
    tighten(limits);
    const InProcessServer server(kInMemory, {.limits = limits});
    const absl::Status status = server->Solve(request).status();
    EXPECT_THAT(status, FailsWith(Code::kInvalidArgument, flag));
    EXPECT_EQ(DetailOf<google::rpc::ErrorInfo>(status).reason(), "LIMIT_EXCEEDED");

    v1::CreateMarketRequest creation = Creating("a-name-that-takes-some-room", market);
    *creation.mutable_market()->mutable_leave_model() = request.leave_model();
    if (flag == "--max-request-bytes") creation = Creating(creation.market_id(), market);
    EXPECT_THAT(server->CreateMarket(creation), FailsWith(Code::kInvalidArgument, flag));
  }
}

TEST(LimitsTest, TheCountOnTheWireAgreesWithTheParsedOneAndSurvivesTruncation) {
  const std::string bytes = Creating("m", RandomMarket(1)).SerializeAsString();
  const auto check = [&](int size, const Limits& limits) {
    google::protobuf::io::ArrayInputStream input(bytes.data(), size, /*block_size=*/7);
    return CheckSizeOnWire(input, size, *v1::CreateMarketRequest::descriptor(), limits);
  };
  const int size = static_cast<int>(bytes.size());
  EXPECT_THAT(check(size, {.agents = 15}), FailsWith(Code::kInvalidArgument, "16 agents"));
  EXPECT_THAT(check(size, {.entries = 127}), FailsWith(Code::kInvalidArgument, "128 list entries"));
  for (int kept = 0; kept <= size; ++kept) EXPECT_OK(check(kept, {.agents = 16, .entries = 128}));
}

TEST(LimitsTest, ValidationListsAllFaultsWithThoseOfTheLimits) {
  const InProcessServer server(kInMemory, {.limits = {.id_bytes = 3}});
  const v1::ValidateMarketResponse response =
      server
          ->ValidateMarket(Text{"market {applicants {id: 'ann' preferences: 'nowhere'} "
                                "programs {id: 'north' capacity: -1}}"})
          .value();
  EXPECT_EQ(response.fault_count(), 3);
  ASSERT_THAT(response.faults(), testing::SizeIs(3));
  EXPECT_THAT(response.faults(2).description(), testing::HasSubstr("--max-id-bytes"));
}

TEST(ErrorsTest, FaultsArriveAsDetails) {
  const absl::Status status =
      InProcessServer()->Solve(Text{"inline_market {programs {id: 'p' capacity: -1}}"}).status();
  const auto violations = DetailOf<google::rpc::BadRequest>(status).field_violations();
  ASSERT_THAT(violations, testing::SizeIs(1));
  EXPECT_THAT(violations[0].field(), testing::EndsWith("programs[0].capacity"));
  EXPECT_EQ(DetailOf<google::rpc::ErrorInfo>(status).metadata().at("fault_count"), "1");
}

TEST(OverloadTest, IsRefusedAfterTheQueueWhileSmallCallsGoOn) {
  const support::TempDir folder;
  InProcessServer server(folder / "db", {.concurrent_solves = 1, .queued_solves = 1});
  ASSERT_OK(server->CreateMarket(Creating("m", RandomMarket(1))));
  std::latch release(1);
  server.Intercept([&](const Statement& statement, Connection& real) {
    if (statement.sql == "COMMIT") release.wait();
    return real.Execute(statement);
  });
  const auto solve = [&] { return server->Solve(Solving("m", "x")).status(); };
  auto running = std::async(std::launch::async, solve);
  auto queued = std::async(std::launch::async, solve);
  EXPECT_TRUE(support::Eventually([&] { return server.metrics().solves.queued.Value() == 1; }));

  const absl::Status refusal = solve();
  EXPECT_EQ(refusal.code(), Code::kResourceExhausted);
  EXPECT_THAT(std::string(refusal.message()), testing::StartsWith("overloaded"));
  EXPECT_EQ(DetailOf<google::rpc::ErrorInfo>(refusal).reason(), "OVERLOADED");
  EXPECT_EQ(DetailOf<google::rpc::RetryInfo>(refusal).retry_delay().seconds(), 1);
  EXPECT_OK(server->ListMarkets());
  EXPECT_OK(server->GetMarket(Text{"name: 'markets/m' view: MARKET_VIEW_BASIC"}));
  EXPECT_OK(server->CheckHealth());

  release.count_down();
  EXPECT_OK(running.get());
  EXPECT_OK(queued.get());
}

TEST(LongCallTest, ShowsProgressAndStopsWhenCancelledOrLate) {
  const InProcessServer server(kInMemory, {.limits = Limits::None()});
  ASSERT_OK(server->CreateMarket(Creating("m", RandomMarket(1, 60))));
  const v1::SolveRequest endless = Text{
      "market: 'markets/m' matching_id: 'x' "
      "leave_model {independent {default_applicant_probability: 0.3 samples: 100000}}"};
  const auto idle = [&] { return server.metrics().solves.held.Value() == 0; };

  std::stop_source stop;
  const auto stop_midway = [&](const v1::Progress& progress) {
    if (progress.done() > 0 && progress.done() < progress.total()) stop.request_stop();
  };
  EXPECT_THAT(server->Solve(endless, {.stop = stop.get_token(), .on_progress = stop_midway}),
              FailsWith(Code::kCancelled, ""));
  EXPECT_TRUE(support::Eventually(idle));
  EXPECT_THAT(server->Solve(endless, {.timeout = absl::Milliseconds(100)}),
              FailsWith(Code::kDeadlineExceeded, ""));
  EXPECT_TRUE(support::Eventually(idle));

  EXPECT_THAT(server.metrics().computed_optima.Value(),
              testing::AllOf(testing::Gt(120), testing::Lt(100'000)));
  EXPECT_THAT(server->GetMatching(Named("markets/m/matchings/x")), FailsWith(Code::kNotFound, ""));
}

}  // namespace

}  // namespace steadymatch::server
