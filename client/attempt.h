// One try of one call on one channel, with cancellation and progress. Internal to the client
// library.

#ifndef STEADYMATCH_CLIENT_ATTEMPT_H_
#define STEADYMATCH_CLIENT_ATTEMPT_H_

#include <grpcpp/support/byte_buffer.h>

#include <memory>
#include <string>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "google/protobuf/message.h"
#include "steadymatch/client/options.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace steadymatch::client {

struct Attempt {
  std::shared_ptr<grpc::Channel> channel;
  absl::Time deadline;
  // Empty: none is sent.
  std::string key;
  // Leave it to gRPC to send the key, which it does on secure channels only.
  bool key_needs_secure_channel = false;
};

// The path of a method of MatchingService.
std::string MethodPath(absl::string_view method);

// Serializes a message whose ByteSizeLong() has just been taken, which for a market is as much work
// as the rest.
grpc::ByteBuffer Serialized(const google::protobuf::Message& message, size_t size);

struct Answer {
  absl::Status status;
  bool server_checks_fields = false;  // See later_fields.h.
};

// Makes a call that changes nothing, and to which any release answers NOT_FOUND.
Answer ProbeServer(const Attempt& attempt, const CallOptions& call);

Answer RunAttempt(const Attempt& attempt, const std::string& path, const grpc::ByteBuffer& request,
                  google::protobuf::Message& response, const CallOptions& call);

}  // namespace steadymatch::client

#endif  // STEADYMATCH_CLIENT_ATTEMPT_H_
