#include "steadymatch/server/front/calls/call_report.h"

#include <cmath>

namespace steadymatch::server {
namespace {

// The messages of other errors may quote a preference list.
bool IsServersFault(const absl::Status& status) {
  return absl::IsInternal(status) || absl::IsDataLoss(status) || absl::IsUnavailable(status) ||
         absl::IsResourceExhausted(status);
}

}  // namespace

void CallReport::File(const absl::Status& status, LogLevel level, const Log& log,
                      Metrics& metrics) const {
  const double seconds = since_arrival.seconds();
  metrics.CountCall(method, status.code(), seconds);
  if (absl::IsInternal(status) || absl::IsDataLoss(status)) {
    level = LogLevel::kError;
  } else if (IsServersFault(status) || absl::IsUnauthenticated(status) ||
             absl::IsPermissionDenied(status)) {
    level = LogLevel::kWarning;
  }
  if (!log.Wants(level)) return;
  log.Write(level, "call",
            {{"method", method},
             {"code", absl::StatusCodeToString(status.code())},
             {"ms", std::round(seconds * 1e5) / 100},
             {"bytes", static_cast<double>(request_bytes)},
             {"resources", resources},
             {"caller", caller},
             {"peer", peer},
             {"request_id", request_id.substr(0, 128)},
             {"error", IsServersFault(status) ? std::string(status.message()) : ""}});
}

}  // namespace steadymatch::server
