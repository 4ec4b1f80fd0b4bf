#include "steadymatch/server/front/health/readiness.h"

#include <algorithm>
#include <string>

namespace steadymatch::server {

void Readiness::Set(Condition condition, const absl::Status& status) {
  const std::lock_guard lock(mutex_);
  const bool changed = std::exchange(conditions_[condition], status) != status;
  Publish();
  if (!changed || draining_) return;
  if (!status.ok()) {
    log_.Write(absl::IsUnavailable(status) ? LogLevel::kWarning : LogLevel::kError, "not ready",
               {{"error", std::string(status.message())}});
  } else if (ready_) {
    log_.Write(LogLevel::kInfo, "ready");
  }
}

void Readiness::Drain() {
  const std::lock_guard lock(mutex_);
  draining_ = true;
  Publish();
}

void Readiness::Publish() {
  const bool live = conditions_[kListening].ok();
  const bool ready = !draining_ && std::ranges::all_of(conditions_, &absl::Status::ok);
  if (live == live_ && ready == ready_) return;
  metrics_.ready.Set(ready ? 1 : 0);
  live_ = live;
  ready_ = ready;
  ++changes_;
}

}  // namespace steadymatch::server
