// A request as it came off the wire. gRPC would decompress it without any bound, a thousandfold at
// worst, so the listeners turn that off and it is done here.

#ifndef STEADYMATCH_SERVER_FRONT_CALLS_WIRE_MESSAGE_H_
#define STEADYMATCH_SERVER_FRONT_CALLS_WIRE_MESSAGE_H_

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "google/protobuf/message.h"
#include "grpcpp/impl/serialization_traits.h"
#include "grpcpp/support/byte_buffer.h"
#include "steadymatch/server/engine/wire/wire_market.h"

namespace steadymatch::server {

struct WireMessage {
  // Whether the plain message has at most this many bytes. If so, `bytes` now holds it.
  absl::StatusOr<bool> InflateWithin(int64_t most_bytes);

  // Both give up `bytes`, which must be plain. The second is as WireMarket::Parse.
  absl::Status ParseInto(google::protobuf::Message& message);
  absl::StatusOr<WireMarket> ParseInto(google::protobuf::Message& message, Work& work);

  grpc::ByteBuffer bytes;
  bool compressed = false;
};

// A copy of gRPC's own. An in-process client would otherwise read our bytes, after a hand-over that
// ThreadSanitizer cannot see.
grpc::ByteBuffer Packed(const std::string& bytes);

}  // namespace steadymatch::server

template <>
class grpc::SerializationTraits<steadymatch::server::WireMessage> {
 public:
  // Only this form of the buffer says whether it is compressed.
  static grpc::Status Deserialize(grpc_byte_buffer* received,
                                  steadymatch::server::WireMessage* message);
};

#endif  // STEADYMATCH_SERVER_FRONT_CALLS_WIRE_MESSAGE_H_
