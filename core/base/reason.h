// A constant that tells programs why a call failed, where the status code alone does not. Clients
// get it as google.rpc.ErrorInfo.reason.

#ifndef STEADYMATCH_CORE_BASE_REASON_H_
#define STEADYMATCH_CORE_BASE_REASON_H_

#include <string>
#include <utility>

#include "absl/status/status.h"
#include "absl/strings/cord.h"

namespace steadymatch {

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

// For input that is past a limit which an operator has set.
inline absl::Status AsLimitError(absl::Status status) {
  return WithReason("LIMIT_EXCEEDED", std::move(status));
}

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_BASE_REASON_H_
