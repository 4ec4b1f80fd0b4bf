// Which fields of a market or a matching go where in its record, and which make up its identity.
//
// Each rule names its exceptions and covers all other fields by reflection. So a new field is
// stored and compared unless someone decides otherwise, and tests/server/stored_fields_test.cc asks
// for that decision.

#ifndef STEADYMATCH_SERVER_SERVICE_STORED_FIELDS_H_
#define STEADYMATCH_SERVER_SERVICE_STORED_FIELDS_H_

#include <string>

#include "steadymatch/server/engine/wire/wire_market.h"
#include "steadymatch/v1/market.pb.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::server {

// What the basic view shows of a market's content: all but its lists and its leave model.
v1::Market SettingsOf(const v1::Market& market);

// Exchanges the fields that grow with the market, which are a record's body. All others are its
// head.
void SwapBodies(v1::Matching& left, v1::Matching& right);

// The lowest format all of whose releases read this rightly.
int StoreFormatOf(const WireMarket& market);
int StoreFormatOf(const v1::Matching& matching);

// Equal for two matchings that may be saved under one id: it covers all but what the server
// derives. It is stored, so it must never change.
std::string MatchingFingerprint(const v1::Matching& matching);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_STORED_FIELDS_H_
