// What the tests of real server processes share.

#ifndef STEADYMATCH_TESTS_END_TO_END_SERVER_HELPERS_H_
#define STEADYMATCH_TESTS_END_TO_END_SERVER_HELPERS_H_

#include <cstdlib>
#include <memory>
#include <optional>
#include <string>

#include "grpcpp/client_context.h"
#include "grpcpp/create_channel.h"
#include "grpcpp/impl/client_unary_call.h"
#include "grpcpp/impl/rpc_method.h"
#include "grpcpp/security/credentials.h"
#include "grpcpp/support/byte_buffer.h"
#include "steadymatch/client/client.h"
#include "steadymatch/tests/server/databases.h"
#include "steadymatch/tests/server/helpers.h"
#include "steadymatch/tests/support/server_process.h"

namespace steadymatch::server {

using client::Client;
using support::Eventually;
using support::ServerProcess;

// tests/soak.sh sets this, and the fault tests then run at full length.
inline bool Soaking() { return std::getenv("STEADYMATCH_SOAK") != nullptr; }

// One that does not retry.
inline Client ClientOf(const ServerProcess& server, client::ClientOptions options = {}) {
  options.retry_window = absl::ZeroDuration();
  return Client::Connect(server.address(), options).value();
}

// Sends any bytes to any method, with none of the client library's care.
inline grpc::Status RawCall(const std::string& address, const std::string& path,
                            const std::string& request, const std::string& key = "",
                            std::string* response = nullptr) {
  grpc::ClientContext context;
  if (!key.empty()) context.AddMetadata("authorization", "Bearer " + key);
  const grpc::Slice slice(request);
  grpc::ByteBuffer answer;
  grpc::Status status = grpc::internal::BlockingUnaryCall<grpc::ByteBuffer, grpc::ByteBuffer>(
      grpc::CreateChannel(address, grpc::InsecureChannelCredentials()).get(),
      {path.c_str(), grpc::internal::RpcMethod::NORMAL_RPC}, &context, grpc::ByteBuffer(&slice, 1),
      &answer);
  if (grpc::Slice whole; response != nullptr && answer.DumpToSingleSlice(&whole).ok()) {
    response->assign(whole.begin(), whole.end());
  }
  return status;
}

inline std::string PathOf(const std::string& method) {
  return "/steadymatch.v1.MatchingService/" + method;
}

}  // namespace steadymatch::server

#endif  // STEADYMATCH_TESTS_END_TO_END_SERVER_HELPERS_H_
