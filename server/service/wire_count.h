// Counts what a request holds without parsing it, because parsing can take fifty times its size.

#ifndef STEADYMATCH_SERVER_SERVICE_WIRE_COUNT_H_
#define STEADYMATCH_SERVER_SERVICE_WIRE_COUNT_H_

#include <cstdint>

#include "google/protobuf/descriptor.h"
#include "google/protobuf/io/zero_copy_stream.h"

namespace steadymatch::server {

struct WireCount {
  int64_t agents = 0;
  int64_t entries = 0;
  // All else that grows when it is parsed: texts, messages, whole numbers and unknown fields.
  int64_t other_values = 0;
};

// Of a malformed request, counts the part before the fault.
WireCount CountOnWire(google::protobuf::io::ZeroCopyInputStream& request,
                      const google::protobuf::Descriptor& type);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_WIRE_COUNT_H_
