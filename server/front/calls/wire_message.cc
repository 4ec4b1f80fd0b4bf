#include "steadymatch/server/front/calls/wire_message.h"

#include <zlib.h>

#include <new>
#include <span>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "grpc/byte_buffer.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::server {

absl::StatusOr<bool> WireMessage::InflateWithin(int64_t most_bytes) {
  if (!compressed) return static_cast<int64_t>(bytes.Length()) <= most_bytes;
  z_stream stream = {};
  constexpr int kGzipOrDeflate = MAX_WBITS + 32;
  if (inflateInit2(&stream, kGzipOrDeflate) != Z_OK) throw std::bad_alloc();
  const absl::Cleanup end_stream = [&] { inflateEnd(&stream); };

  std::vector<grpc::Slice> input;
  bytes.Dump(&input);
  auto unread = input.begin();
  std::vector<grpc::Slice> output;
  std::vector<Bytef> block(64 << 10);
  for (int outcome = Z_OK; outcome != Z_STREAM_END;) {
    for (; stream.avail_in == 0 && unread != input.end(); ++unread) {
      stream.next_in = const_cast<Bytef*>(unread->begin());
      stream.avail_in = unread->size();
    }
    stream.next_out = block.data();
    stream.avail_out = block.size();
    outcome = inflate(&stream, Z_NO_FLUSH);
    if (outcome == Z_MEM_ERROR) throw std::bad_alloc();
    if (outcome != Z_OK && outcome != Z_STREAM_END) {
      return InvalidField("request", "is marked as compressed, but cannot be decompressed");
    }
    if (static_cast<int64_t>(stream.total_out) > most_bytes) return false;
    output.emplace_back(block.data(), block.size() - stream.avail_out);
  }
  bytes = grpc::ByteBuffer(output.data(), output.size());
  compressed = false;
  return true;
}

absl::StatusOr<WireMarket> WireMessage::ParseInto(google::protobuf::Message& message, Work& work) {
  grpc::Slice whole;
  if (!bytes.TrySingleSlice(&whole).ok()) bytes.DumpToSingleSlice(&whole);
  bytes.Clear();
  ASSIGN_OR_RETURN(std::optional<WireMarket> market,
                   WireMarket::Parse(SharedBytes::Of(std::move(whole)), message, work));
  if (market) return *std::move(market);
  return InvalidField("request", absl::StrCat("is not a ", message.GetTypeName(),
                                              ", or holds text that is not UTF-8"));
}

absl::Status WireMessage::ParseInto(google::protobuf::Message& message) {
  Work work;
  return ParseInto(message, work).status();
}

grpc::ByteBuffer Packed(const std::string& bytes) {
  const grpc::Slice slice(bytes.data(), bytes.size());
  return {&slice, 1};
}

}  // namespace steadymatch::server

grpc::Status grpc::SerializationTraits<steadymatch::server::WireMessage>::Deserialize(
    grpc_byte_buffer* received, steadymatch::server::WireMessage* message) {
  const grpc_slice_buffer& pieces = received->data.raw.slice_buffer;
  std::vector<grpc::Slice> slices;
  slices.reserve(pieces.count);
  for (const grpc_slice& piece : std::span(pieces.slices, pieces.count)) {
    slices.emplace_back(piece, grpc::Slice::ADD_REF);
  }
  message->bytes = grpc::ByteBuffer(slices.data(), slices.size());
  message->compressed = received->data.raw.compression != GRPC_COMPRESS_NONE;
  grpc_byte_buffer_destroy(received);
  return grpc::Status::OK;
}
