// What one call holds of the server, from its arrival until its response has been sent.

#ifndef STEADYMATCH_SERVER_SERVICE_CALL_RESOURCES_H_
#define STEADYMATCH_SERVER_SERVICE_CALL_RESOURCES_H_

#include <cstdint>

#include "absl/status/status.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/server/service/admission.h"

namespace steadymatch::server {

class CallResources {
 public:
  // A response up to this size is not counted; the limit on open calls bounds those.
  static constexpr int64_t kSmallResponseBytes = 256 << 10;

  CallResources(Admission& solves, Admission& responses, int64_t request_bytes, Work& work)
      : solves_(solves), responses_(responses), request_bytes_(request_bytes), work_(work) {}

  Work& work() const { return work_; }

  // Waits for the right to compute, unless the call has it already.
  absl::Status TakeTurn();

  // These two end the turn first, so that a client who is slow to read holds up nobody's computing.

  // Sets memory aside for a response that is yet to be read from the store.
  absl::Status ReserveForResponse(int64_t bytes) { return Hold(bytes, /*waiting_bytes=*/0); }
  // Holds this much in place of what was set aside.
  absl::Status HoldFinishedResponse(int64_t bytes) { return Hold(bytes, /*waiting_bytes=*/bytes); }

 private:
  absl::Status Hold(int64_t bytes, int64_t waiting_bytes);

  Admission& solves_;
  Admission& responses_;
  const int64_t request_bytes_;
  Work& work_;
  Admission::Share turn_;
  Admission::Share response_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_CALL_RESOURCES_H_
