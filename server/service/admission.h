// Shares out something scarce, first come, first served, and lets a bounded number of calls wait
// for it. There is one for the turns to compute, and one for the memory of responses.

#ifndef STEADYMATCH_SERVER_SERVICE_ADMISSION_H_
#define STEADYMATCH_SERVER_SERVICE_ADMISSION_H_

#include <condition_variable>
#include <cstdint>
#include <limits>
#include <list>
#include <mutex>
#include <string>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/server/service/metrics.h"

namespace steadymatch::server {

inline constexpr char kOverloadedReason[] = "OVERLOADED";

// The one RESOURCE_EXHAUSTED that clients retry.
absl::Status OverloadedError(const std::string& cause);

// Thread-safe.
class Admission {
 public:
  struct Options {
    int64_t capacity = 1;
    // For errors: what the capacity counts, and what bounds the queue.
    std::string units;
    std::string queue_limit;

    int queued = 0;
    // The most that the waiting calls may hold together, unless there is only one; and its name.
    int64_t queued_bytes = std::numeric_limits<int64_t>::max();
    std::string queued_bytes_limit;
    double longest_wait_seconds = std::numeric_limits<double>::infinity();
  };

  // A part of the capacity, held until it is destroyed.
  class Share {
   public:
    Share() = default;
    Share(Share&& other) noexcept;
    Share& operator=(Share&& other) noexcept;
    ~Share() { ShrinkTo(0); }

    int64_t amount() const { return amount_; }
    void ShrinkTo(int64_t amount);

   private:
    friend class Admission;
    Share(Admission* owner, int64_t amount) : owner_(owner), amount_(amount) {}

    Admission* owner_ = nullptr;
    int64_t amount_ = 0;
  };

  Admission(Options options, const QueueMetrics& metrics);

  // Waits until `amount` is free or `work` is interrupted. More than the whole capacity is given to
  // one call at a time. `waiting_bytes` is the memory that the call holds meanwhile. Overloaded at
  // once if the queue is full.
  absl::StatusOr<Share> Enter(int64_t amount, int64_t waiting_bytes, Work& work);

 private:
  // These need the mutex.
  bool Fits(int64_t amount) const { return held_ == 0 || amount <= options_.capacity - held_; }
  absl::Status WaitInQueue(int64_t amount, int64_t waiting_bytes, Work& work,
                           std::unique_lock<std::mutex>& lock);
  absl::Status Refusal(const std::string& limit) const;
  void WakeFirst();

  const Options options_;
  const QueueMetrics metrics_;
  std::mutex mutex_;
  int64_t held_ = 0;
  std::list<std::condition_variable> queue_;
  int64_t queued_bytes_ = 0;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_ADMISSION_H_
