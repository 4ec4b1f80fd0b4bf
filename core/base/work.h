// What a long computation gets from its caller: threads, a way to be stopped, a bound on its
// memory, and a place to report progress. A result never depends on any of these.

#ifndef STEADYMATCH_CORE_BASE_WORK_H_
#define STEADYMATCH_CORE_BASE_WORK_H_

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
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

  // Bounds each structure that can outgrow the market; see CheckMemory.
  struct MemoryLimit {
    int64_t bytes = std::numeric_limits<int64_t>::max();
    std::string source;  // Where the limit is set, for the error.
  };

  // How long to sleep between two Check()s while waiting for something else.
  static constexpr std::chrono::milliseconds kWaitSlice{20};

  // `interruption` returns an error once the work should stop. It is polled from any of the work's
  // threads, one at a time.
  explicit Work(int threads = 1, std::function<absl::Status()> interruption = nullptr);
  Work(int threads, std::function<absl::Status()> interruption, MemoryLimit memory_limit);

  int threads() const { return threads_; }
  const MemoryLimit& memory_limit() const { return memory_limit_; }

  // The error with which to stop, if any. Costs a clock reading, since it polls at most once a
  // millisecond.
  absl::Status Check();
  // The same, but always polls: for the moment before a step that cannot be undone.
  absl::Status CheckNow();

  // INVALID_ARGUMENT if `what` would take more than the memory limit. Most memory is linear in the
  // market; whatever is not asks here as it grows.
  absl::Status CheckMemory(size_t bytes, const char* what) const;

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
  const MemoryLimit memory_limit_;
  std::atomic<int64_t> next_poll_nanoseconds_ = 0;
  std::atomic<int64_t> done_ = 0;
  mutable std::mutex mutex_;
  std::string stage_;
  int64_t total_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_BASE_WORK_H_
