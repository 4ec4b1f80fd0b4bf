// A constant that tells programs why a call failed, where the status code alone does not. Clients
// get it as google.rpc.ErrorInfo.reason.

#ifndef STEADYMATCH_SERVER_STORE_REASON_H_
#define STEADYMATCH_SERVER_STORE_REASON_H_

#include <string>

#include "absl/status/status.h"
#include "absl/strings/cord.h"

namespace steadymatch::server {

inline constexpr char kReasonPayload[] = "steadymatch/reason";

inline absl::Status WithReason(absl::string_view reason, absl::Status status) {
  status.SetPayload(kReasonPayload, absl::Cord(reason));
  return status;
}

// By default the name of the code.
inline std::string ReasonOf(const absl::Status& status) {
  const auto reason = status.GetPayload(kReasonPayload);
  return reason.has_value() ? std::string(*reason) : absl::StatusCodeToString(status.code());
}

inline absl::Status DiskFullError() {
  return WithReason("DISK_FULL", absl::ResourceExhaustedError("the database's disk is full"));
}

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_REASON_H_
