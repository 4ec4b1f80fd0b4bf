#include "steadymatch/server/admission.h"

#include <chrono>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/service/stopwatch.h"
#include "steadymatch/server/store/reason.h"

namespace steadymatch::server {

void Admission::Leave::operator()(Admission* admission) const {
  const std::lock_guard lock(admission->mutex_);
  admission->metrics_.running.Set(--admission->running_);
  admission->WakeFirst();
}

absl::StatusOr<Admission::Turn> Admission::Enter(int64_t request_bytes, Work& work) {
  const Stopwatch stopwatch;
  std::unique_lock lock(mutex_);
  if (running_ >= options_.running || !queue_.empty()) {
    RETURN_IF_ERROR(AwaitTurn(request_bytes, work, lock));
  }
  metrics_.queue_seconds.Observe(stopwatch.seconds());
  metrics_.running.Set(++running_);
  return Turn(this);
}

absl::Status Admission::AwaitTurn(int64_t request_bytes, Work& work,
                                  std::unique_lock<std::mutex>& lock) {
  const bool too_many = std::ssize(queue_) >= options_.queued;
  if (too_many || queued_bytes_ + request_bytes > options_.queued_bytes) {
    return WithReason(
        kOverloadedReason,
        absl::ResourceExhaustedError(absl::StrCat(
            "overloaded: ", running_, " calls are running (--max-concurrent-solves) and ",
            queue_.size(), " are waiting (",
            too_many ? "--max-queued-solves" : "--max-request-bytes", "); try again later")));
  }
  work.BeginStage("Waiting for the server's other calls");
  const auto place = queue_.emplace(queue_.end());
  queued_bytes_ += request_bytes;
  metrics_.queued.Increment();
  const absl::Cleanup leave_queue = [&] {
    queue_.erase(place);
    queued_bytes_ -= request_bytes;
    metrics_.queued.Decrement();
    WakeFirst();
  };
  while (place != queue_.begin() || running_ >= options_.running) {
    // gRPC's synchronous API gives no signal of a cancellation.
    place->wait_for(lock, std::chrono::milliseconds(50));
    RETURN_IF_ERROR(work.Check());
  }
  work.BeginStage("Starting");
  return absl::OkStatus();
}

void Admission::WakeFirst() {
  if (!queue_.empty()) queue_.front().notify_one();
}

}  // namespace steadymatch::server
