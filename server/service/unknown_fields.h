// A newer client may send a rule that this server has never heard of. Protobuf would pass over it,
// and the answer would be wrong without a word.

#ifndef STEADYMATCH_SERVER_SERVICE_UNKNOWN_FIELDS_H_
#define STEADYMATCH_SERVER_SERVICE_UNKNOWN_FIELDS_H_

#include "absl/status/status.h"
#include "google/protobuf/message.h"
#include "steadymatch/server/engine/wire/wire_market.h"

namespace steadymatch::server {

// INVALID_ARGUMENT if the request or its market holds a field that this release lacks. The parts of
// a market or a matching that are known to be output only may hold any, since nothing is computed
// from them.
absl::Status RefuseUnknownFields(const google::protobuf::Message& request,
                                 const WireMarket& market);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_UNKNOWN_FIELDS_H_
