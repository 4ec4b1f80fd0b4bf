// Starting, watching and stopping a server, and what it does with little memory or disk.

#include <sys/resource.h>

#include <csignal>
#include <filesystem>
#include <future>
#include <regex>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "grpcpp/support/sync_stream.h"
#include "steadymatch/tests/end_to_end/server_helpers.h"
#include "steadymatch/tests/support/certificates.h"

namespace steadymatch::server {
namespace {

TEST(StartTest, AMistakeEndsItWithTheCause) {
  const ServerProcess running;
  const support::TempDir folder;
  const support::Certificates certificates;
  const std::vector<std::pair<support::Arguments, std::string>> mistakes = {
      {{"--listen", running.address()}, "cannot listen on"},
      {{"--listen", "127.0.0.1"}, "HOST:PORT"},
      {{"--listen", "127.0.0.1:65536"}, "HOST:PORT"},
      {{"--metrics-listen", running.address()}, "--metrics-listen"},
      {{"--database", folder / "no/such.db"}, "No such file or directory"},
      {{"--database", "postgre://match:secret@127.0.0.1/match"}, "postgresql:// URL"},
      {{"postgresql://match:secret@127.0.0.1/match"}, "must follow a flag"},
      {{"--databse=postgresql://match:secret@127.0.0.1/match"}, "--databse"},
      {{"--keys-file", "secret-in-place-of-a-path"}, "--keys-file: cannot read"},
      {{"--keys-file", folder.Write("empty", "")}, "no key"},
      {{"--tls-client-ca", certificates.ca()}, "needs both"},
      {{"--tls-cert", certificates.server_cert(), "--tls-key", certificates.client_key()},
       "--tls-key"},
      {{"--max-agents", "0"}, "--max-agents"},
      {{"--max-cost", "nan"}, "--max-cost"},
      {{"--cache-bytes", "lots"}, "--cache-bytes"},
  };
  for (const auto& [flags, cause] : mistakes) {
    support::Arguments command = {"timeout", "30", support::ServerBinary()};
    command.insert(command.end(), flags.begin(), flags.end());
    support::Process server(
        command, {"STEADYMATCH_LISTEN=127.0.0.1:0", "STEADYMATCH_DATABASE=" + folder / "db"});
    EXPECT_THAT(server.Wait(), testing::AnyOf(1, 2)) << cause;
    EXPECT_THAT(server.output(), testing::HasSubstr(cause));
    EXPECT_THAT(server.output(), testing::Not(testing::HasSubstr("secret")));
  }
}

TEST(StartTest, ListeningBeyondLoopbackNeedsAuthenticationOrAProxy) {
  // In a network of its own, which nothing can reach.
  if (support::Process({"unshare", "--map-root-user", "--net", "true"}).Wait() != 0) {
    GTEST_SKIP() << "user namespaces are not allowed here";
  }
  const auto outcome = [](const std::string& proxy) {
    support::Process server({"unshare", "--map-root-user", "--net", support::ServerBinary(),
                             "--listen", "0.0.0.0:0", "--database", kInMemory},
                            {"STEADYMATCH_BEHIND_AUTH_PROXY=" + proxy});
    Eventually([&] {
      return !server.running() || server.output().find("listening on") != std::string::npos;
    });
    return server.output();
  };
  for (const char* no : {"", "false", "0"}) {
    EXPECT_THAT(outcome(no), testing::HasSubstr("refusing to listen")) << no;
  }
  EXPECT_THAT(outcome("true"), testing::HasSubstr("listening on 0.0.0.0:"));
}

TEST(StartTest, ADatabaseThatCannotBeWrittenIsRefused) {
  if (support::Process({"unshare", "--user", "true"}).Wait() != 0) {
    GTEST_SKIP() << "user namespaces are not allowed here";
  }
  ServerProcess earlier;
  earlier.Stop(SIGTERM);
  std::filesystem::permissions(earlier.database(), std::filesystem::perms::owner_read);
  // In the namespace even root must heed the permissions.
  support::Process server({"timeout", "30", "unshare", "--user", support::ServerBinary(),
                           "--listen", "127.0.0.1:0", "--database", earlier.database()});
  EXPECT_EQ(server.Wait(), 1);
  EXPECT_THAT(server.output(), testing::HasSubstr("read-only"));
}

TEST(StartTest, EveryFlagIsAVariableAndIsInTheManual) {
  const std::string help = support::OutputOf({support::ServerBinary(), "--help"});
  const std::string manual = support::ContentOf(STEADYMATCH_SOURCE_DIR "/docs/operations.md");
  const std::regex flag_line("\n  --([a-z-]+)");
  int flags = 0;
  for (std::sregex_iterator found(help.begin(), help.end(), flag_line), end; found != end;
       ++found) {
    const std::string name = (*found)[1];
    if (name == "version") continue;
    ++flags;
    EXPECT_THAT(help, testing::HasSubstr("STEADYMATCH_" + absl::AsciiStrToUpper(absl::StrReplaceAll(
                                                              name, {{"-", "_"}}))));
    EXPECT_NE(manual.find("`--" + name + "`"), std::string::npos) << name;
  }
  EXPECT_GT(flags, 20);

  const ServerProcess server({"--listen", "127.0.0.1:0", "--max-agents", "16"},
                             {"STEADYMATCH_MAX_AGENTS=1", "STEADYMATCH_MAX_ENTRIES=5"});
  EXPECT_THAT(ClientOf(server).CreateMarket(Creating("m", RandomMarket(1))),
              FailsWith(Code::kInvalidArgument, "limit of 5 (--max-entries)"));
}

TEST(MetricsTest, CountCallsAndTheCache) {
  const ServerProcess server;
  const Client client = ClientOf(server);
  ASSERT_OK(client.CreateMarket(Creating("m", RandomMarket(1))));
  ASSERT_OK(client.Solve(Solving("m")));
  ASSERT_FALSE(client.Solve(Solving("none")).ok());
  EXPECT_EQ(server.Metric(R"(steadymatch_calls_total{code="NOT_FOUND",method="Solve"})"), 1);
  EXPECT_EQ(server.Metric(R"(steadymatch_call_seconds_count{method="Solve"})"), 2);
  EXPECT_EQ(server.Metric("steadymatch_queue_seconds_count"), 3);
  EXPECT_GT(server.Metric("steadymatch_cache_bytes"), 0);
  for (const std::string series :
       {"cache_hits_total", "cache_misses_total", "preparation_seconds_count", "ready"}) {
    EXPECT_EQ(server.Metric("steadymatch_" + series), 1) << series;
  }
}

TEST(MessageSizeTest, LargeMessagesAndLargeErrorsArrive) {
  const ServerProcess server;
  const Client client = ClientOf(server);
  std::string padding;
  for (int i = 0; i < 330; ++i) padding += "学";
  v1::Market market;
  for (int i = 0; i < 9000; ++i) market.add_applicants()->set_id(padding + std::to_string(i));
  ASSERT_GT(market.ByteSizeLong(), 8 << 20);
  ASSERT_OK(client.CreateMarket(Creating("m", market)));
  EXPECT_TRUE(Content(client.GetMarket(Named("markets/m")).value()).SerializeAsString() ==
              market.SerializeAsString());

  for (v1::Applicant& applicant : *market.mutable_applicants()) applicant.add_preferences(padding);
  const grpc::Status refusal =
      RawCall(server.address(), PathOf("CreateMarket"), Creating("n", market).SerializeAsString());
  EXPECT_EQ(refusal.error_code(), grpc::INVALID_ARGUMENT);
  EXPECT_THAT(refusal.error_details(), testing::HasSubstr("google.rpc.BadRequest"));
}

// Holds a CreateMarket in the middle of its work, by taking the database's write lock.
class DrainTest : public testing::Test {
 protected:
  void StartCallAndTerminate(const std::string& drain_seconds) {
    server_.emplace(
        support::Arguments{"--drain-seconds", drain_seconds, "--health-listen", health_.address()});
    lock_ = SqliteBackend(server_->database()).connect().value();
    ASSERT_OK(lock_->Execute({"BEGIN IMMEDIATE"}));
    call_ = std::async(std::launch::async, [&] {
      return ClientOf(*server_).CreateMarket(Creating("m", RandomMarket(1))).status();
    });
    ASSERT_TRUE(
        Eventually([&] { return server_->Metric("steadymatch_preparation_seconds_count") == 1; }));
    // Nothing shows when the call has gone on from there to wait for the lock.
    std::this_thread::sleep_for(std::chrono::seconds(1));
    server_->process().Signal(SIGTERM);
  }

  support::ReservedPort health_;
  std::future<absl::Status> call_;
  std::optional<ServerProcess> server_;
  std::unique_ptr<Connection> lock_;
};

TEST_F(DrainTest, RunningCallsEndAndNewOnesAreTurnedAway) {
  StartCallAndTerminate("60");
  const Client probe = Client::Connect(health_.address()).value();
  EXPECT_TRUE(Eventually([&] { return !probe.CheckHealth().ok(); }));
  EXPECT_OK(probe.CheckHealth(client::Probe::kLiveness));
  EXPECT_TRUE(Eventually([&] { return !ClientOf(*server_).ListMarkets().ok(); }));
  lock_ = nullptr;
  EXPECT_OK(call_.get());
  EXPECT_EQ(server_->process().Wait(), 0);
  server_->Start();
  EXPECT_OK(ClientOf(*server_).GetMarket(Named("markets/m")));
}

TEST_F(DrainTest, AClientThatWatchesHealthDoesNotHoldItUp) {
  ServerProcess server({"--drain-seconds", "3600"});
  const auto channel = grpc::CreateChannel(server.address(), grpc::InsecureChannelCredentials());
  grpc::ClientContext context;
  const grpc::Slice empty;
  const std::unique_ptr<grpc::ClientReader<grpc::ByteBuffer>> watch(
      grpc::internal::ClientReaderFactory<grpc::ByteBuffer>::Create(
          channel.get(),
          {"/grpc.health.v1.Health/Watch", grpc::internal::RpcMethod::SERVER_STREAMING}, &context,
          grpc::ByteBuffer(&empty, 1)));
  grpc::ByteBuffer state;
  ASSERT_TRUE(watch->Read(&state));
  server.process().Signal(SIGTERM);
  EXPECT_TRUE(Eventually([&] { return !server.process().running(); }));
}

TEST_F(DrainTest, AStuckCallDoesNotHoldItUp) {
  StartCallAndTerminate("0");
  EXPECT_THAT(call_.get(), FailsWith(Code::kUnavailable, ""));
  EXPECT_EQ(server_->process().Wait(), 0);
  EXPECT_THAT(server_->log(), testing::HasSubstr("method=CreateMarket code=CANCELLED"));
  EXPECT_THAT(server_->log(), testing::EndsWith("info stopped\n"));
}

TEST(MemoryCapTest, LimitsRefuseWithinItAndRunningOutIsSurvived) {
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
  GTEST_SKIP() << "AddressSanitizer needs terabytes of address space";
#endif
#endif
  ServerProcess server({"--max-request-bytes", "30MB", "--threads", "2"});
  const Client client = ClientOf(server);
  ASSERT_OK(client.CreateMarket(Creating("m", RandomMarket(1))));
  const rlim_t bytes = server.MemoryBytes("VmData") + (256 << 20);
  const rlimit cap = {bytes, bytes};
  ASSERT_EQ(prlimit(server.process().pid(), RLIMIT_DATA, &cap, nullptr), 0);

  // Two bytes on the wire for each, and about a hundred once parsed.
  const auto validate_applicants = [&](int count) {
    std::string market(2 * count, '\0');
    for (int i = 0; i < count; ++i) market[2 * i] = '\x12';
    v1::ValidateMarketRequest request;
    v1::ValidateMarketRequest::GetReflection()->MutableUnknownFields(&request)->AddLengthDelimited(
        1, market);
    return client.ValidateMarket(request);
  };
  EXPECT_THAT(validate_applicants(16'000'000),
              FailsWith(Code::kInvalidArgument, "--max-request-bytes"));
  EXPECT_THAT(validate_applicants(10'000'001), FailsWith(Code::kInvalidArgument, "--max-agents"));
  EXPECT_THAT(
      client.Solve(Text{"market: 'markets/m' leave_model {independent {samples: 2000000000}}"}),
      FailsWith(Code::kInvalidArgument, "--max-scenario-work"));
  EXPECT_THAT(validate_applicants(9'000'000), FailsWith(Code::kResourceExhausted, "out of memory"));
  // Until the memory is returned gRPC may be unable to start a thread, which a usual client
  // retries.
  EXPECT_OK(Client::Connect(server.address())->Solve(Solving("m", "x")));
}

TEST(FullDiskTest, RefusesWritesServesReadsAndRecovers) {
  // A small file system that only the server sees.
  const support::TempDir disk;
  const support::Arguments on_small_disk = {
      "unshare",
      "--map-root-user",
      "--mount",
      "sh",
      "-c",
      R"(mount -t tmpfs -o size=2m tmpfs "$0" && head -c 1500000 /dev/zero >"$0/ballast" && exec "$@")",
      disk.path()};
  support::Arguments trial = on_small_disk;
  trial.push_back("true");
  if (support::Process(trial).Wait() != 0) GTEST_SKIP() << "user namespaces are not allowed here";

  ServerProcess server({"--database", disk / "db"}, {}, on_small_disk);
  const Client client = ClientOf(server);
  const v1::Market market = RandomMarket(1, 50);
  int stored = 0;
  const auto create = [&] { return client.CreateMarket(Creating(std::to_string(stored), market)); };
  while (stored < 100 && create().ok()) ++stored;
  ASSERT_GT(stored, 0);
  EXPECT_THAT(create(), FailsWith(Code::kResourceExhausted, "disk is full"));
  EXPECT_THAT(client.ListMarkets().value(), testing::SizeIs(stored));
  EXPECT_OK(client.Solve(Solving("0")));

  ASSERT_TRUE(std::filesystem::remove("/proc/" + std::to_string(server.process().pid()) + "/root" +
                                      disk / "ballast"));
  EXPECT_OK(create());
  for (int i = 0; i <= stored; ++i) {
    EXPECT_THAT(Content(client.GetMarket(Named("markets/" + std::to_string(i))).value()),
                SameMessage(market));
  }
}

}  // namespace

}  // namespace steadymatch::server
