// How large a request may be. Passing a limit is INVALID_ARGUMENT, because no retry can help, and
// the message names the flag that sets it.

#ifndef STEADYMATCH_SERVER_SERVICE_LIMITS_H_
#define STEADYMATCH_SERVER_SERVICE_LIMITS_H_

#include <cstdint>
#include <limits>

#include "absl/status/status.h"
#include "google/protobuf/io/zero_copy_stream.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/server/engine/wire/wire_market.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::server {

struct Limits {
  // The most that Protobuf can take.
  static constexpr int64_t kLargestRequest = std::numeric_limits<int32_t>::max();

  static Limits None();

  int64_t request_bytes = int64_t{1536} << 20;
  int64_t agents = 10'000'000;    // Of both sides together.
  int64_t entries = 200'000'000;  // Likewise.
  int64_t id_bytes = 1024;
  // The scenarios of a joint or independent leave model, times the market's size.
  int64_t scenario_work = 200'000'000'000;
  double cost = kMaxCost;
  // For each structure of a call that can outgrow its market; see Work::CheckMemory.
  int64_t working_bytes = int64_t{1} << 30;
  // For all large responses together. Past this one a call waits, and may be told to retry.
  int64_t response_bytes = int64_t{256} << 20;
};

// Agents plus list entries, once the rules are reduced to lists.
int64_t SizeOf(const WireMarket& market);

absl::Status CheckRequestLimit(int64_t bytes, const Limits& limits);
// For a compressed request that is too large once it is decompressed.
absl::Status InflatedRequestError(const Limits& limits);
// For a request that has not been parsed. A malformed one passes.
absl::Status CheckSizeOnWire(google::protobuf::io::ZeroCopyInputStream& request, int64_t bytes,
                             const google::protobuf::Descriptor& type, const Limits& limits);
absl::Status CheckSizeLimits(const WireMarket& market, const Limits& limits);
absl::Status CheckScenarioLimit(const v1::LeaveModel& model, int64_t market_size,
                                const Limits& limits);
absl::Status CheckScenarioCount(const char* field, int64_t scenarios, int64_t market_size,
                                const Limits& limits);
// The ids and costs that pass a limit.
Faults AgentLimitFaults(const WireMarket& market, const Limits& limits);

// All that concern a market.
absl::Status CheckLimits(const WireMarket& market, const Limits& limits);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_LIMITS_H_
