#include "steadymatch/server/service/running_calls.h"

#include <iterator>

#include "steadymatch/core/base/faults.h"

namespace steadymatch::server {

RunningCalls::Listing::Listing(RunningCalls& calls, const std::string& request_id, const Work& work)
    : owner_(calls) {
  const std::lock_guard lock(owner_.mutex_);
  position_ = owner_.calls_.emplace(request_id, &work);
}

RunningCalls::Listing::~Listing() {
  const std::lock_guard lock(owner_.mutex_);
  owner_.calls_.erase(position_);
}

absl::StatusOr<v1::Progress> RunningCalls::ProgressOf(const std::string& request_id) const {
  if (request_id.empty()) return InvalidField("request_id", "is empty");
  const std::lock_guard lock(mutex_);
  const auto [first, end] = calls_.equal_range(request_id);
  if (first == end) {
    return absl::NotFoundError("this server is running no call " + Quoted(request_id));
  }
  const Work::Progress latest = std::prev(end)->second->progress();
  v1::Progress progress;
  progress.set_stage(latest.stage);
  progress.set_done(latest.done);
  progress.set_total(latest.total);
  return progress;
}

}  // namespace steadymatch::server
