// Protobuf's wire format, read in place by protozero, which throws where bytes are malformed.

#ifndef STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_FIELDS_H_
#define STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_FIELDS_H_

#include <cstdint>
#include <protozero/pbf_reader.hpp>
#include <protozero/pbf_writer.hpp>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"

namespace steadymatch::server::wire {

using Reader = protozero::pbf_reader;
using Type = protozero::pbf_wire_type;
using Writer = protozero::pbf_writer;

// To compare with Reader::tag_and_type().
constexpr uint32_t KeyOf(int number, Type type = Type::length_delimited) {
  return protozero::tag_and_type(number, type);
}

inline Reader ReaderOf(std::string_view message) { return {message.data(), message.size()}; }

inline std::string_view TakeBytes(Reader& reader) {
  const protozero::data_view bytes = reader.get_view();
  return {bytes.data(), bytes.size()};
}

// Calls `take` at each field, with the result so far. A field that it does not take is appended.
inline std::string Sift(std::string_view message,
                        absl::FunctionRef<bool(Reader&, std::string& rest)> take) {
  std::string rest;
  Reader reader = ReaderOf(message);
  for (const char* start = message.data(); reader.next(); start = reader.data().data()) {
    if (take(reader, rest)) continue;
    reader.skip();
    rest.append(start, reader.data().data());
  }
  return rest;
}

}  // namespace steadymatch::server::wire

#endif  // STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_FIELDS_H_
