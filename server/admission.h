// Lets a few large calls run at once and a bounded number wait, first come, first served.

#ifndef STEADYMATCH_SERVER_ADMISSION_H_
#define STEADYMATCH_SERVER_ADMISSION_H_

#include <condition_variable>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/server/service/metrics.h"

namespace steadymatch::server {

inline constexpr char kOverloadedReason[] = "OVERLOADED";

// Thread-safe.
class Admission {
  struct Leave {
    void operator()(Admission* admission) const;
  };

 public:
  struct Options {
    int running = 2;
    int queued = 64;
    // The most that the waiting requests may hold together.
    int64_t queued_bytes = int64_t{1} << 30;
  };

  // The right to run, until it is destroyed.
  using Turn = std::unique_ptr<Admission, Leave>;

  Admission(const Options& options, Metrics& metrics) : options_(options), metrics_(metrics) {}

  // Waits until it is this call's turn or `work` is interrupted. RESOURCE_EXHAUSTED at once if the
  // queue is full.
  absl::StatusOr<Turn> Enter(int64_t request_bytes, Work& work);

 private:
  absl::Status AwaitTurn(int64_t request_bytes, Work& work, std::unique_lock<std::mutex>& lock);
  void WakeFirst();

  const Options options_;
  Metrics& metrics_;
  std::mutex mutex_;
  int running_ = 0;
  std::list<std::condition_variable> queue_;
  int64_t queued_bytes_ = 0;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ADMISSION_H_
