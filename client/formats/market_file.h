// Market files and leave-model files, which are proto3 JSON. Only their form is checked here; the
// service checks what they say.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_FILE_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_FILE_H_

#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "steadymatch/client/formats/json/serialized_parts.h"
#include "steadymatch/v1/leave_model.pb.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

// Fills `market` in place, so that it can be part of a request on an arena. With `parts`, its bulk
// goes there instead.
absl::Status ReadMarketFile(const std::string& path, v1::Market& market,
                            SerializedParts* parts = nullptr);

absl::StatusOr<v1::LeaveModel> ReadLeaveModelFile(const std::string& path);

// The text of a market file, without the fields that are at their defaults.
std::string MarketToJson(const v1::Market& market);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_FILE_H_
