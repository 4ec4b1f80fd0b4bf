// What one call holds of the server, from its arrival until its response has been sent.

#ifndef STEADYMATCH_SERVER_SERVICE_CALL_RESOURCES_H_
#define STEADYMATCH_SERVER_SERVICE_CALL_RESOURCES_H_

#include <cstdint>

#include "absl/status/status.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/server/service/admission.h"

namespace steadymatch::server {

// A call that needs both takes its turn first, so that no two wait for each other.
class CallResources {
 public:
  // A response up to this size is not counted; the limit on open calls bounds those.
  static constexpr int64_t kSmallResponseBytes = 256 << 10;

  CallResources(Admission& solves, Admission& responses, int64_t request_bytes, Work& work)
      : solves_(solves), responses_(responses), request_bytes_(request_bytes), work_(work) {}

  Work& work() const { return work_; }

  // Waits for the right to compute, unless the call has it already.
  absl::Status TakeTurn();
  void EndTurn() { turn_.ShrinkTo(0); }

  // Holds this much of the memory for responses, in place of what was held before.
  absl::Status HoldForResponse(int64_t bytes);

 private:
  Admission& solves_;
  Admission& responses_;
  const int64_t request_bytes_;
  Work& work_;
  Admission::Share turn_;
  Admission::Share response_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_CALL_RESOURCES_H_
