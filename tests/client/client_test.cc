#include "steadymatch/client/client.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <atomic>
#include <optional>
#include <stop_token>
#include <thread>

#include "absl/strings/cord.h"
#include "absl/time/clock.h"
#include "steadymatch/client/channels.h"
#include "steadymatch/tests/client/scripted_server.h"

namespace steadymatch::client {
namespace {

using testing::HasSubstr;

grpc::Status Unavailable() { return {grpc::UNAVAILABLE, "the store is away"}; }

Client Connected(const std::string& address, const ClientOptions& options = {}) {
  return Client::Connect(address, options).value();
}

// A socket that nobody can be listening on, unlike a port that was free a moment ago.
constexpr char kNowhere[] = "unix:/nonexistent/steadymatch.sock";

// Runs until `done` or until the call is cancelled.
grpc::Status RunUntil(const std::atomic<bool>& done, const grpc::ServerContext& context) {
  while (!done && !context.IsCancelled()) absl::SleepFor(absl::Milliseconds(2));
  return done ? grpc::Status::OK : grpc::Status::CANCELLED;
}

TEST(ClientTest, RetriesALargeRequestAndTakesALargeResponse) {
  ScriptedServer server(
      ScriptedServer::FailWith({Unavailable(),
                                {grpc::RESOURCE_EXHAUSTED, "overloaded: the queue is full"},
                                {grpc::RESOURCE_EXHAUSTED, "Server Threadpool Exhausted"}}));
  v1::SolveRequest request;
  request.set_market(std::string(6 << 20, 'm'));
  const auto matching = Connected(server.address()).Solve(request);
  ASSERT_TRUE(matching.ok()) << matching.status();
  EXPECT_EQ(matching->name().size(), 6 << 20);
  EXPECT_EQ(server.calls(), 4);
}

TEST(ClientTest, OtherErrorsComeBackAtOnceAsTheServerGaveThem) {
  for (const auto code : {grpc::RESOURCE_EXHAUSTED, grpc::INVALID_ARGUMENT, grpc::INTERNAL}) {
    ScriptedServer server(ScriptedServer::FailWith({{code, "too many «agents»", "details"}}));
    const absl::Status status = Connected(server.address()).Solve({}).status();
    EXPECT_EQ(status.raw_code(), code);
    EXPECT_EQ(status.message(), "too many «agents»");
    EXPECT_EQ(status.GetPayload(kErrorDetailsPayload), absl::Cord("details"));
    EXPECT_EQ(server.calls(), 1);
  }
}

TEST(ClientTest, BacksOffAndGivesUpAfterTheRetryWindow) {
  ScriptedServer server([](int, grpc::ServerContext&) { return Unavailable(); });
  const Client client = Connected(server.address(), {.retry_window = absl::Milliseconds(400)});
  EXPECT_EQ(client.Solve({}).status(), absl::UnavailableError("the store is away"));
  // The pauses are at least 25, 50, 100, 200 and 400 ms.
  EXPECT_LE(server.calls(), 5);
  EXPECT_GE(server.calls(), 2);
}

TEST(ClientTest, NotFoundIsSuccessOnlyForARetriedDelete) {
  const grpc::Status not_found(grpc::NOT_FOUND, "no such market");
  ScriptedServer server(
      ScriptedServer::FailWith({not_found, Unavailable(), not_found, Unavailable(), not_found}));
  const Client client = Connected(server.address());
  EXPECT_TRUE(absl::IsNotFound(client.DeleteMarket({})));
  EXPECT_TRUE(client.DeleteMarket({}).ok());
  EXPECT_TRUE(absl::IsNotFound(client.Solve({}).status()));
}

TEST(ClientTest, GoesRoundTheReplicasAndPastADeadOne) {
  ScriptedServer first;
  std::optional<ScriptedServer> second(std::in_place);
  const Client client = Connected(first.address() + ", " + second->address());
  for (int i = 0; i < 6; ++i) ASSERT_TRUE(client.Solve({}).ok());
  EXPECT_EQ(first.calls(), 3);
  EXPECT_EQ(second->calls(), 3);

  second.reset();
  for (int i = 0; i < 6; ++i) ASSERT_TRUE(client.Solve({}).ok());
  EXPECT_EQ(first.calls(), 9);
}

TEST(ClientTest, GoesRoundTheAddressesOfOneTarget) {
  ScriptedServer first;
  ScriptedServer second;
  const Client client = Connected("ipv4:" + first.address() + "," + second.address());
  for (int i = 0; i < 10'000 && (first.calls() < 3 || second.calls() < 3); ++i) {
    ASSERT_TRUE(client.Solve({}).ok());
  }
  EXPECT_GE(first.calls(), 3);
  EXPECT_GE(second.calls(), 3);
}

TEST(ClientTest, WaitsForARestartOnceItHasReachedTheServer) {
  const std::string address = "unix-abstract:steadymatch-test-" + std::to_string(getpid());
  std::optional<ScriptedServer> server(std::in_place, ScriptedServer::FailWith({}), address);
  const Client client = Connected(address, {.connect_window = absl::ZeroDuration()});
  ASSERT_TRUE(client.Solve({}).ok());
  server.reset();
  const std::jthread restart([&] {
    absl::SleepFor(absl::Milliseconds(200));
    server.emplace(ScriptedServer::FailWith({}), address);
  });
  EXPECT_EQ(client.Solve({}).status(), absl::OkStatus());
}

TEST(ClientTest, AServerThatWasNeverThereIsNotWaitedFor) {
  const Client client = Connected(kNowhere, {.timeout = absl::InfiniteDuration(),
                                             .retry_window = absl::InfiniteDuration(),
                                             .connect_window = absl::Milliseconds(100)});
  const absl::Status status = client.Solve({}).status();
  EXPECT_TRUE(absl::IsUnavailable(status));
  EXPECT_THAT(status.ToString(), HasSubstr(std::string("cannot reach the server at ") + kNowhere));
}

TEST(ClientTest, TheDeadlineEndsACall) {
  const std::atomic<bool> never = false;
  ScriptedServer server([&](int, grpc::ServerContext& call) { return RunUntil(never, call); });
  const ClientOptions hurried{.timeout = absl::Milliseconds(50)};
  EXPECT_TRUE(absl::IsDeadlineExceeded(Connected(server.address(), hurried).Solve({}).status()));
  EXPECT_TRUE(absl::IsDeadlineExceeded(
      Connected(server.address()).Solve({}, {.timeout = hurried.timeout}).status()));
}

TEST(ClientTest, AStopRequestEndsACallAndItsRetries) {
  const std::atomic<bool> never = false;
  for (const bool between_attempts : {false, true}) {
    std::stop_source stop;
    ScriptedServer server([&](int, grpc::ServerContext& call) {
      stop.request_stop();
      return between_attempts ? Unavailable() : RunUntil(never, call);
    });
    const auto matching = Connected(server.address()).Solve({}, {.stop = stop.get_token()});
    EXPECT_TRUE(absl::IsCancelled(matching.status()));
    EXPECT_EQ(server.calls(), 1);
  }
}

TEST(ClientTest, ReportsProgressOnTheCallingThread) {
  std::atomic<bool> seen = false;
  ScriptedServer server([&](int, grpc::ServerContext& call) { return RunUntil(seen, call); });
  const auto on_progress = [&, caller = std::this_thread::get_id()](const v1::Progress& progress) {
    EXPECT_EQ(progress.stage(), "thinking");
    EXPECT_EQ(std::this_thread::get_id(), caller);
    seen = true;
  };
  EXPECT_TRUE(Connected(server.address()).Solve({}, {.on_progress = on_progress}).ok());
}

TEST(ClientTest, QuickCallsAreNotPolled) {
  ScriptedServer server;
  const Client client = Connected(server.address());
  for (int i = 0; i < 50; ++i) {
    ASSERT_TRUE(client.Solve({}, {.on_progress = [](const v1::Progress&) {}}).ok());
  }
  // On a busy machine, a few may not have been quick.
  EXPECT_LT(server.progress_calls(), 25);
}

TEST(ClientTest, ReadsAllPages) {
  ScriptedServer server;
  const auto markets = Connected(server.address()).ListMarkets();
  ASSERT_EQ(markets.value().size(), ScriptedServer::kMarketCount);
  for (size_t i = 0; i < markets->size(); ++i) EXPECT_EQ((*markets)[i].name(), std::to_string(i));
}

TEST(ClientTest, RefusesARequestPastTheMessageLimit) {
  ScriptedServer server;
  v1::SolveRequest request;
  request.set_market(std::string(2000, 'm'));
  const auto matching = Connected(server.address(), {.max_message_bytes = 1000}).Solve(request);
  EXPECT_THAT(matching.status().ToString(), HasSubstr("max_message_bytes is 1000"));
  EXPECT_EQ(server.calls(), 0);
}

TEST(ClientTest, TellsLivenessFromReadiness) {
  ScriptedServer server;
  const Client client = Connected(server.address());
  const CallOptions patient{.timeout = absl::Minutes(1)};
  server.server().GetHealthCheckService()->SetServingStatus("liveness", true);
  EXPECT_TRUE(client.CheckHealth(Probe::kReadiness, patient).ok());
  server.server().GetHealthCheckService()->SetServingStatus("", false);
  EXPECT_TRUE(absl::IsUnavailable(client.CheckHealth(Probe::kReadiness, patient)));
  EXPECT_TRUE(client.CheckHealth(Probe::kLiveness, patient).ok());
  EXPECT_FALSE(Connected(kNowhere).CheckHealth().ok());
}

grpc::Status EchoAuthorization(int /*call*/, grpc::ServerContext& context) {
  return {grpc::ABORTED, ScriptedServer::Metadata(context, "authorization")};
}

TEST(ClientTest, SendsItsKeyToLoopback) {
  ScriptedServer server(EchoAuthorization);
  EXPECT_EQ(Connected(server.address(), {.key = "secret"}).Solve({}).status().message(),
            "Bearer secret");
}

// Connect() opens no connection, so nothing is sent to these addresses.
TEST(ClientTest, RefusesToSendItsKeyInClearBeyondLoopback) {
  for (const char* address : {"server.invalid:1", "127.0.0.1:1,server.invalid:1"}) {
    EXPECT_TRUE(absl::IsFailedPrecondition(Client::Connect(address, {.key = "k"}).status()));
    EXPECT_TRUE(Client::Connect(address, {.key = "k", .allow_cleartext_key = true}).ok());
    EXPECT_TRUE(Client::Connect(address, {.tls = TlsOptions(), .key = "k"}).ok());
  }
}

TEST(ClientTest, KnowsWhatIsLocal) {
  for (const char* target : {"localhost:1", "127.9.9.9:1", "[::1]:1", "dns:///LOCALHOST:1",
                             "ipv4:127.0.0.1:1,127.0.0.2:1", "unix:/run/socket"}) {
    EXPECT_TRUE(IsLocalTarget(target)) << target;
  }
  for (const char* target :
       {"localhost.invalid:1", "127.0.0.1.invalid:1", "[::2]:1",
        "dns://resolver.invalid/localhost:1", "ipv4:127.0.0.1:1,192.0.2.1:1"}) {
    EXPECT_FALSE(IsLocalTarget(target)) << target;
  }
}

TEST(ClientTest, OnTheCallersCleartextChannelTheKeyNeedsPermission) {
  ScriptedServer server(EchoAuthorization);
  const auto channel = grpc::CreateChannel(server.address(), grpc::InsecureChannelCredentials());
  EXPECT_FALSE(Client::FromChannel(channel, {.key = "secret"})->Solve({}).ok());
  EXPECT_EQ(server.calls(), 0);
  const auto allowed = Client::FromChannel(channel, {.key = "secret", .allow_cleartext_key = true});
  EXPECT_EQ(allowed->Solve({}).status().message(), "Bearer secret");
}

TEST(ClientTest, RefusesOptionsThatCannotWork) {
  for (const char* address :
       {"", "localhost", "http://localhost:1", "localhost:1,", "host:99999"}) {
    EXPECT_THAT(Client::Connect(address).status().ToString(), HasSubstr("HOST:PORT")) << address;
  }
  for (const ClientOptions& options :
       {ClientOptions{.key = "two\nlines"}, ClientOptions{.tls = TlsOptions{.ca = "ca.pem"}},
        ClientOptions{.tls = TlsOptions{.certificate = "-----BEGIN CERTIFICATE-----"}}}) {
    EXPECT_TRUE(absl::IsInvalidArgument(Client::Connect("localhost:1", options).status()));
  }
  EXPECT_FALSE(Client::FromChannel(nullptr).ok());
}

}  // namespace
}  // namespace steadymatch::client
