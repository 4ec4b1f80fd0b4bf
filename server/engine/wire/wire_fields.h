// Protobuf's wire format, read in place by protozero, which throws where bytes are malformed.

#ifndef STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_FIELDS_H_
#define STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_FIELDS_H_

#include <cstddef>
#include <cstdint>
#include <protozero/pbf_reader.hpp>
#include <protozero/pbf_writer.hpp>
#include <string>
#include <string_view>
#include <utility>

#include "absl/functional/function_ref.h"

namespace steadymatch::server::wire {

using Reader = protozero::pbf_reader;
using Type = protozero::pbf_wire_type;
using Writer = protozero::pbf_writer;

// A field is well framed, but Protobuf would refuse what it holds.
struct BadContent : protozero::exception {};

// To compare with Reader::tag_and_type().
constexpr uint32_t KeyOf(int number, Type type = Type::length_delimited) {
  return protozero::tag_and_type(number, type);
}

inline Reader ReaderOf(std::string_view message) { return {message.data(), message.size()}; }

inline std::string_view TakeBytes(Reader& reader) {
  const protozero::data_view bytes = reader.get_view();
  return {bytes.data(), bytes.size()};
}

// Reader::next() for bytes that Protobuf will not see. protozero takes up to ten bytes for a tag or
// a length and drops the high bits; Protobuf refuses both, and so does this.
inline bool NextStrictly(Reader& reader) {
  constexpr ptrdiff_t kLongestVarint32 = 5;
  const char* const tag = reader.data().data();
  const char* const end = tag + reader.length();
  if (!reader.next()) return false;
  const char* const value = reader.data().data();
  if (value - tag > kLongestVarint32) throw protozero::varint_too_long_exception();
  if (reader.wire_type() != Type::length_delimited) return true;
  const char* content = value;
  const uint64_t length = protozero::decode_varint(&content, end);
  if (content - value > kLongestVarint32) throw protozero::varint_too_long_exception();
  if (std::cmp_greater(length, end - content)) throw protozero::end_of_buffer_exception();
  return true;
}

// Calls `take` at each field, with the result so far. A field that it does not take is appended.
inline std::string Sift(std::string_view message,
                        absl::FunctionRef<bool(Reader&, std::string& rest)> take) {
  std::string rest;
  Reader reader = ReaderOf(message);
  for (const char* start = message.data(); NextStrictly(reader); start = reader.data().data()) {
    if (take(reader, rest)) continue;
    reader.skip();
    rest.append(start, reader.data().data());
  }
  return rest;
}

}  // namespace steadymatch::server::wire

#endif  // STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_FIELDS_H_
