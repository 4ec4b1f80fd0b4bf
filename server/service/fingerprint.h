// Says whether two messages have the same content. Protobuf's serialisation cannot: the order of
// map entries varies between runs, and the rest may vary between versions.

#ifndef STEADYMATCH_SERVER_SERVICE_FINGERPRINT_H_
#define STEADYMATCH_SERVER_SERVICE_FINGERPRINT_H_

#include <string>

#include "google/protobuf/message.h"
#include "steadymatch/server/engine/wire/wire_market.h"

namespace steadymatch::server {

// A SHA-256 digest of the numbers and values of the fields that are set. It is stored, so it must
// never change; adding a field to a message does not change it. Unknown fields do not count.
std::string Fingerprint(const google::protobuf::Message& message);
// That of the whole v1::Market.
std::string Fingerprint(const WireMarket& market);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_FINGERPRINT_H_
