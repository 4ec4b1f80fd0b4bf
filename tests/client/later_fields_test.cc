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

v1::SolveRequest SaveWithMinimum() {
  v1::SolveRequest request = SolveWithMinimum();
  request.set_matching_id("first");
  return request;
}

grpc::Status AnswerAndCheckFields(int /*call*/, grpc::ServerContext& context) {
  context.AddTrailingMetadata(kChecksFieldsKey, "1");
  return grpc::Status::OK;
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
  const Client client = Client::Connect(server.address()).value();
  EXPECT_TRUE(absl::IsFailedPrecondition(client.Solve(SaveWithMinimum()).status()));
  EXPECT_EQ(server.calls(), 0);
}

TEST(LaterFieldsTest, AServerThatChecksFieldsIsBelieved) {
  ScriptedServer server(AnswerAndCheckFields);
  EXPECT_TRUE(Client::Connect(server.address())->Solve(SolveWithMinimum()).ok());
}

TEST(LaterFieldsTest, AServerIsAskedOnceForManySaves) {
  ScriptedServer server(AnswerAndCheckFields);
  server.set_checks_fields(true);
  const Client client = Client::Connect(server.address()).value();
  for (int save = 0; save < 5; ++save) EXPECT_TRUE(client.Solve(SaveWithMinimum()).ok());
  EXPECT_EQ(server.progress_calls(), 1);
}

TEST(LaterFieldsTest, AServerIsAskedAgainAfterALostConnection) {
  ScriptedServer server([](int call, grpc::ServerContext& context) {
    return call == 0 ? AnswerAndCheckFields(call, context)
                     : grpc::Status(grpc::UNAVAILABLE, "Socket closed");
  });
  server.set_checks_fields(true);
  const Client client = Client::Connect(server.address()).value();
  EXPECT_TRUE(client.Solve(SaveWithMinimum()).ok());
  server.set_checks_fields(false);
  EXPECT_TRUE(absl::IsFailedPrecondition(client.Solve(SaveWithMinimum()).status()));
  EXPECT_EQ(server.calls(), 2);
}

}  // namespace
}  // namespace steadymatch::client
