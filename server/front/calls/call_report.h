// What the log and the metrics are told of a call that has ended.

#ifndef STEADYMATCH_SERVER_FRONT_CALLS_CALL_REPORT_H_
#define STEADYMATCH_SERVER_FRONT_CALLS_CALL_REPORT_H_

#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "steadymatch/core/base/stopwatch.h"
#include "steadymatch/server/log.h"
#include "steadymatch/server/service/metrics.h"

namespace steadymatch::server {

struct CallReport {
  // At this level, unless the status calls for a higher one.
  void File(const absl::Status& status, LogLevel level, const Log& log, Metrics& metrics) const;

  std::string method;
  std::string peer;
  std::string request_id;
  std::string caller;
  std::string resources;  // The names in the request.
  int64_t request_bytes = 0;
  Stopwatch since_arrival;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_CALLS_CALL_REPORT_H_
