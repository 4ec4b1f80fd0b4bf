// What a long computation gets from its caller: threads, a way to be stopped, and a place to report
// progress. Results never depend on any of the three.

#ifndef STEADYMATCH_CORE_BASE_WORK_H_
#define STEADYMATCH_CORE_BASE_WORK_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"

namespace steadymatch {

// Thread-safe.
class Work {
 public:
  struct Progress {
    std::string stage;
    int64_t done = 0;
    int64_t total = 0;  // 0 if unknown.
  };

  // `interruption` returns an error once the work should stop. It is polled from any of the work's
  // threads, one at a time and at most once a millisecond.
  explicit Work(int threads = 1, std::function<absl::Status()> interruption = nullptr);

  int threads() const { return threads_; }

  // The error with which to stop, if any. Costs a clock reading.
  absl::Status Check();

  void BeginStage(std::string stage, int64_t total = 0);
  void Advance(int64_t steps = 1) { done_.fetch_add(steps, std::memory_order_relaxed); }
  Progress progress() const;

  // Runs `task` for each index below `count`, starting them in rising order, and stops at the first
  // error or interruption. Tasks that run at the same time differ in `worker`, which is below
  // threads(). An exception, such as std::bad_alloc, is rethrown on the calling thread.
  absl::Status ForEach(int64_t count,
                       absl::FunctionRef<absl::Status(int worker, int64_t index)> task);

  // The same, but starts no further task once `enough` returns true. The tasks that ran are those
  // below some index.
  absl::Status ForEachUntil(int64_t count, absl::FunctionRef<bool()> enough,
                            absl::FunctionRef<absl::Status(int worker, int64_t index)> task);

  // Runs two tasks that each take time linear in `size`: side by side, if that is worth a thread.
  absl::Status Both(int64_t size, absl::FunctionRef<void()> first,
                    absl::FunctionRef<void()> second);

 private:
  const int threads_;
  const std::function<absl::Status()> interruption_;
  std::atomic<int64_t> next_poll_nanoseconds_ = 0;
  std::atomic<int64_t> done_ = 0;
  mutable std::mutex mutex_;
  std::string stage_;
  int64_t total_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_BASE_WORK_H_
