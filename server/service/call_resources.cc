#include "steadymatch/server/service/call_resources.h"

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::server {

absl::Status CallResources::TakeTurn() {
  if (turn_.amount() > 0) return absl::OkStatus();
  ASSIGN_OR_RETURN(turn_, solves_.Enter(1, request_bytes_, work_));
  return absl::OkStatus();
}

absl::Status CallResources::Hold(int64_t bytes, int64_t waiting_bytes) {
  turn_.ShrinkTo(0);
  if (bytes <= kSmallResponseBytes) bytes = 0;
  if (bytes <= response_.amount()) {
    response_.ShrinkTo(bytes);
    return absl::OkStatus();
  }
  response_.ShrinkTo(0);
  ASSIGN_OR_RETURN(response_, responses_.Enter(bytes, waiting_bytes, work_));
  return absl::OkStatus();
}

}  // namespace steadymatch::server
