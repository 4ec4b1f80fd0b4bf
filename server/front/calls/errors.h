// Puts a status on the wire.

#ifndef STEADYMATCH_SERVER_FRONT_CALLS_ERRORS_H_
#define STEADYMATCH_SERVER_FRONT_CALLS_ERRORS_H_

#include "absl/status/status.h"
#include "grpcpp/support/status.h"

namespace steadymatch::server {

// Adds google.rpc details: always ErrorInfo, BadRequest for faults, and RetryInfo for overload.
// Message and details are cut to fit, because a client that gets over 8 KiB of metadata reports
// RESOURCE_EXHAUSTED in place of the error.
grpc::Status ToGrpcStatus(const absl::Status& status);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_CALLS_ERRORS_H_
