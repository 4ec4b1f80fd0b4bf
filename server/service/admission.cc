#include "steadymatch/server/service/admission.h"

#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/reason.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/base/stopwatch.h"

namespace steadymatch::server {

absl::Status OverloadedError(const std::string& cause) {
  return WithReason(kOverloadedReason, absl::ResourceExhaustedError(absl::StrCat(
                                           "overloaded: ", cause, "; try again later")));
}

Admission::Share::Share(Share&& other) noexcept
    : owner_(other.owner_), amount_(std::exchange(other.amount_, 0)) {}

Admission::Share& Admission::Share::operator=(Share&& other) noexcept {
  ShrinkTo(0);
  owner_ = other.owner_;
  amount_ = std::exchange(other.amount_, 0);
  return *this;
}

void Admission::Share::ShrinkTo(int64_t amount) {
  if (amount >= amount_) return;
  const std::lock_guard lock(owner_->mutex_);
  owner_->held_ -= amount_ - amount;
  amount_ = amount;
  owner_->metrics_.held.Set(static_cast<double>(owner_->held_));
  owner_->WakeFirst();
}

Admission::Admission(Options options, const QueueMetrics& metrics)
    : options_(std::move(options)), metrics_(metrics) {}

absl::StatusOr<Admission::Share> Admission::Enter(int64_t amount, int64_t waiting_bytes,
                                                  Work& work) {
  const Stopwatch stopwatch;
  std::unique_lock lock(mutex_);
  if (!Fits(amount) || !queue_.empty()) {
    RETURN_IF_ERROR(WaitInQueue(amount, waiting_bytes, work, lock));
  }
  metrics_.seconds.Observe(stopwatch.seconds());
  held_ += amount;
  metrics_.held.Set(static_cast<double>(held_));
  return Share(this, amount);
}

absl::Status Admission::WaitInQueue(int64_t amount, int64_t waiting_bytes, Work& work,
                                    std::unique_lock<std::mutex>& lock) {
  if (std::ssize(queue_) >= options_.queued) return Refusal(options_.queue_limit);
  if (!queue_.empty() && waiting_bytes > 0 &&
      waiting_bytes > options_.queued_bytes - queued_bytes_) {
    return Refusal(options_.queued_bytes_limit);
  }
  work.BeginStage("Waiting for the server's other calls");
  const auto place = queue_.emplace(queue_.end());
  queued_bytes_ += waiting_bytes;
  metrics_.queued.Increment();
  const absl::Cleanup leave_queue = [&] {
    queue_.erase(place);
    queued_bytes_ -= waiting_bytes;
    metrics_.queued.Decrement();
    WakeFirst();
  };
  for (const Stopwatch waiting; place != queue_.begin() || !Fits(amount);) {
    if (waiting.seconds() > options_.longest_wait_seconds) {
      return Refusal(absl::StrCat("this one for ", options_.longest_wait_seconds, " s"));
    }
    // gRPC's synchronous API gives no signal of a cancellation.
    place->wait_for(lock, Work::kWaitSlice);
    RETURN_IF_ERROR(work.Check());
  }
  work.BeginStage("Starting");
  return absl::OkStatus();
}

absl::Status Admission::Refusal(const std::string& limit) const {
  return OverloadedError(absl::StrCat(held_, " ", options_.units, " and ", queue_.size(),
                                      " are waiting (", limit, ")"));
}

void Admission::WakeFirst() {
  if (!queue_.empty()) queue_.front().notify_one();
}

}  // namespace steadymatch::server
