// Nobody gets in, and nothing secret gets out.

#include <csignal>
#include <set>

#include "absl/strings/str_split.h"
#include "google/protobuf/descriptor.pb.h"
#include "google/protobuf/descriptor_database.h"
#include "google/protobuf/struct.pb.h"
#include "google/protobuf/util/json_util.h"
#include "grpc/reflection/v1/reflection.pb.h"
#include "steadymatch/tests/end_to_end/server_helpers.h"
#include "steadymatch/tests/support/certificates.h"

namespace steadymatch::server {
namespace {

constexpr char kReaderKey[] = "made-up-secret-of-a-reader";
constexpr char kWriterKey[] = "made-up-secret-of-a-writer";

class GuardedServerTest : public testing::Test {
 protected:
  support::TempDir folder_;
  const std::string keys_ = folder_.Write(
      "keys", std::string("reader ") + kReaderKey + "\nwriter " + kWriterKey + " registrar\n");
};

TEST_F(GuardedServerTest, EveryMethodOfTheDescriptorIsServedAndGuarded) {
  const ServerProcess server({"--keys-file", keys_});
  // A new method needs the writer role until it is listed here.
  const std::set<std::string> for_readers = {
      "GetMarket",   "ListMarkets",     "ValidateMarket", "Solve",      "Rematch",
      "GetMatching", "ListMatchings",   "TraceFrontier",  "Evaluate",   "AssessRisk",
      "Explain",     "GetWaitingLists", "GetProgress",    "PlanSeason", "FitLeaveModel"};
  const auto& service = *v1::SolveRequest::descriptor()->file()->service(0);
  std::set<std::string> readers_seen;
  std::set<std::string> savers_seen;
  for (int i = 0; i < service.method_count(); ++i) {
    const auto& method = *service.method(i);
    SCOPED_TRACE(method.name());
    const auto code = [&](const std::string& key, const std::string& request = "") {
      return RawCall(server.address(), PathOf(method.name()), request, key).error_code();
    };
    const auto let_in = testing::AnyOf(grpc::OK, grpc::INVALID_ARGUMENT);
    EXPECT_EQ(code(""), grpc::UNAUTHENTICATED);
    EXPECT_EQ(code("made-up-secret-of-a-stranger"), grpc::UNAUTHENTICATED);
    EXPECT_THAT(code(kWriterKey), let_in);
    if (for_readers.contains(method.name())) {
      EXPECT_THAT(code(kReaderKey), let_in);
      readers_seen.insert(method.name());
    } else {
      EXPECT_EQ(code(kReaderKey), grpc::PERMISSION_DENIED);
    }
    if (const auto* saving = method.input_type()->FindFieldByName("matching_id")) {
      const std::unique_ptr<google::protobuf::Message> request(
          google::protobuf::MessageFactory::generated_factory()
              ->GetPrototype(method.input_type())
              ->New());
      request->GetReflection()->SetString(request.get(), saving, "x");
      EXPECT_EQ(code(kReaderKey, request->SerializeAsString()), grpc::PERMISSION_DENIED);
      savers_seen.insert(method.name());
    }
  }
  EXPECT_EQ(readers_seen, for_readers);
  EXPECT_THAT(savers_seen, testing::ElementsAre("CreateMatching", "Rematch", "Solve"));
  EXPECT_OK(ClientOf(server).CheckHealth());
}

TEST_F(GuardedServerTest, ReflectionDescribesTheServiceToThoseWithAKey) {
  const ServerProcess server({"--keys-file", keys_});
  for (const std::string version : {"v1", "v1alpha"}) {
    const std::string path =
        "/grpc.reflection." + version + ".ServerReflection/ServerReflectionInfo";
    const auto ask = [&](const grpc::reflection::v1::ServerReflectionRequest& request) {
      const std::string bytes = request.SerializeAsString();
      EXPECT_EQ(RawCall(server.address(), path, bytes).error_code(), grpc::UNAUTHENTICATED);
      std::string answer;
      EXPECT_TRUE(RawCall(server.address(), path, bytes, kReaderKey, &answer).ok());
      grpc::reflection::v1::ServerReflectionResponse response;
      response.ParseFromString(answer);
      return response;
    };
    EXPECT_THAT(ask(Text{"list_services: ''"}).DebugString(),
                testing::HasSubstr("steadymatch.v1.MatchingService"));
    EXPECT_TRUE(ask(Text{"file_containing_symbol: 'grpc.health.v1.Health'"})
                    .has_file_descriptor_response());
    EXPECT_EQ(ask(Text{"file_containing_symbol: 'none'"}).error_response().error_code(),
              grpc::NOT_FOUND);

    const auto described = ask(Text{"file_containing_symbol: 'steadymatch.v1.MatchingService'"});
    google::protobuf::SimpleDescriptorDatabase files;
    for (const std::string& bytes : described.file_descriptor_response().file_descriptor_proto()) {
      google::protobuf::FileDescriptorProto file;
      EXPECT_TRUE(file.ParseFromString(bytes) && files.Add(file));
    }
    EXPECT_NE(google::protobuf::DescriptorPool(&files).FindMethodByName(
                  "steadymatch.v1.MatchingService.Solve"),
              nullptr);
  }
}

TEST_F(GuardedServerTest, TlsAndMutualTls) {
  const support::Certificates ours;
  const support::Certificates theirs;
  const auto as_holder_of = [&](const support::Certificates& certificates) {
    return client::TlsOptions{support::ContentOf(ours.ca()),
                              support::ContentOf(certificates.client_cert()),
                              support::ContentOf(certificates.client_key())};
  };
  const client::TlsOptions anonymous = {support::ContentOf(ours.ca())};
  support::Arguments flags = {"--tls-cert", ours.server_cert(), "--tls-key", ours.server_key()};

  const ServerProcess plain_tls(flags);
  EXPECT_OK(ClientOf(plain_tls, {.tls = anonymous}).ListMarkets());
  EXPECT_THAT(ClientOf(plain_tls).ListMarkets(), FailsWith(Code::kUnavailable, ""));

  const support::ReservedPort health;
  flags.insert(flags.end(), {"--tls-client-ca", ours.ca(), "--health-listen", health.address()});
  const ServerProcess mutual(flags);
  EXPECT_OK(
      ClientOf(mutual, {.tls = as_holder_of(ours)}).CreateMarket(Creating("m", RandomMarket(1))));
  EXPECT_THAT(mutual.log(), testing::HasSubstr("caller=client"));
  EXPECT_THAT(ClientOf(mutual, {.tls = anonymous}).ListMarkets(),
              FailsWith(Code::kUnauthenticated, "certificate"));
  EXPECT_FALSE(ClientOf(mutual, {.tls = as_holder_of(theirs)}).ListMarkets().ok());
  EXPECT_OK(ClientOf(mutual, {.tls = anonymous}).CheckHealth());
  EXPECT_OK(Client::Connect(health.address())->CheckHealth());
  EXPECT_EQ(RawCall(health.address(), PathOf("ListMarkets"), "").error_code(), grpc::UNIMPLEMENTED);

  const ServerProcess both(flags = {flags.begin(), flags.end() - 2},
                           {"STEADYMATCH_KEYS_FILE=" + keys_});
  EXPECT_OK(ClientOf(both, {.tls = as_holder_of(ours), .key = kReaderKey}).ListMarkets());
  EXPECT_THAT(ClientOf(both, {.tls = as_holder_of(ours)}).ListMarkets(),
              FailsWith(Code::kUnauthenticated, "key"));
  EXPECT_THAT(ClientOf(both, {.tls = anonymous, .key = kWriterKey}).ListMarkets(),
              FailsWith(Code::kUnauthenticated, "certificate"));
}

TEST_F(GuardedServerTest, TheLogIsOneLineOfJsonACallAndHoldsNoSecret) {
  ServerProcess server({"--keys-file", keys_, "--log-format", "json", "--log-level", "debug",
                        "--database", support::Postgres::Shared().NewDatabase()});
  const Client writer = ClientOf(server, {.key = kWriterKey});
  v1::Market market = Text{
      "applicants {id: 'secret-ann' preferences: 'secret-north'} programs {id: 'secret-north'}"};
  EXPECT_OK(writer.CreateMarket(Creating("m", market)));
  market.mutable_applicants(0)->add_preferences("secret-south");
  EXPECT_THAT(writer.CreateMarket(Creating("secret\"\n", market)),
              FailsWith(Code::kInvalidArgument, "secret"));
  EXPECT_THAT(writer.CreateMarket(Creating("n", market)),
              FailsWith(Code::kInvalidArgument, "secret-south"));
  EXPECT_EQ(
      RawCall(server.address(), PathOf("GetMarket"), "\n\7secret\xff", kWriterKey).error_code(),
      grpc::INVALID_ARGUMENT);
  EXPECT_FALSE(ClientOf(server, {.key = "wrong-secret"}).ListMarkets().ok());
  EXPECT_EQ(server.Stop(SIGTERM), 0);

  EXPECT_THAT(server.log(), testing::Not(testing::ContainsRegex(std::string("secret|") +
                                                                support::Postgres::kPassword)));
  std::vector<std::string> calls;
  for (const absl::string_view line : absl::StrSplit(server.log(), '\n', absl::SkipEmpty())) {
    google::protobuf::Struct event;
    ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(std::string(line), &event).ok())
        << line;
    const auto field = [&](const char* name) {
      return (*event.mutable_fields())[name].string_value();
    };
    if (field("message") == "call" && field("method") != "GetProgress") {
      calls.push_back(field("method") + " " + field("code") + " " + field("caller") + " " +
                      field("resources"));
    }
  }
  EXPECT_THAT(calls, testing::ElementsAre(
                         "CreateMarket OK registrar m", "CreateMarket INVALID_ARGUMENT registrar ",
                         "CreateMarket INVALID_ARGUMENT registrar n",
                         "GetMarket INVALID_ARGUMENT registrar ", "ListMarkets UNAUTHENTICATED  "));
}

}  // namespace

}  // namespace steadymatch::server
