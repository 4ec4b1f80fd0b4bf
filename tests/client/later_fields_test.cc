// A scripted server does not say that it checks fields, just as release 0.1 does not.

#include "steadymatch/client/later_fields.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "steadymatch/client/client.h"
#include "steadymatch/tests/client/scripted_server.h"

namespace steadymatch::client {
namespace {

v1::SolveRequest SolveWithMinimum() {
  v1::SolveRequest request;
  request.mutable_inline_market()->add_programs()->set_min_size(2);
  return request;
}

TEST(LaterFieldsTest, AnOldServersAnswerToARuleIsRefused) {
  ScriptedServer server;
  const Client client = Client::Connect(server.address()).value();
  EXPECT_TRUE(client.Solve({}).ok());
  const absl::Status status = client.Solve(SolveWithMinimum()).status();
  EXPECT_TRUE(absl::IsFailedPrecondition(status));
  EXPECT_THAT(std::string(status.message()), testing::HasSubstr("Program.min_size"));
}

TEST(LaterFieldsTest, AnOldServerIsNotAskedToStoreOne) {
  ScriptedServer server;
  v1::SolveRequest request = SolveWithMinimum();
  request.set_matching_id("first");
  EXPECT_TRUE(
      absl::IsFailedPrecondition(Client::Connect(server.address())->Solve(request).status()));
  EXPECT_EQ(server.calls(), 0);
}

TEST(LaterFieldsTest, AServerThatChecksFieldsIsBelieved) {
  ScriptedServer server([](int, grpc::ServerContext& context) {
    context.AddTrailingMetadata(kChecksFieldsKey, "1");
    return grpc::Status::OK;
  });
  EXPECT_TRUE(Client::Connect(server.address())->Solve(SolveWithMinimum()).ok());
}

}  // namespace
}  // namespace steadymatch::client
