#include "steadymatch/core/base/work.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/reason.h"

namespace steadymatch {

Work::Work(int threads, std::function<absl::Status()> interruption)
    : Work(threads, std::move(interruption), MemoryLimit()) {}

Work::Work(int threads, std::function<absl::Status()> interruption, MemoryLimit memory_limit)
    : threads_(std::max(threads, 1)),
      interruption_(std::move(interruption)),
      memory_limit_(std::move(memory_limit)) {}

absl::Status Work::Check() {
  if (!interruption_) return absl::OkStatus();
  constexpr int64_t kPollNanoseconds = 1'000'000;
  const int64_t now =
      std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
  if (now < next_poll_nanoseconds_.load(std::memory_order_relaxed)) return absl::OkStatus();
  absl::Status status = CheckNow();
  if (status.ok()) next_poll_nanoseconds_.store(now + kPollNanoseconds, std::memory_order_relaxed);
  return status;
}

absl::Status Work::CheckNow() {
  if (!interruption_) return absl::OkStatus();
  const std::lock_guard lock(mutex_);
  return interruption_();
}

absl::Status Work::CheckMemory(size_t bytes, const char* what) const {
  if (std::cmp_less_equal(bytes, memory_limit_.bytes)) return absl::OkStatus();
  return AsLimitError(InvalidField(
      "request", absl::StrCat("needs more memory than the limit of ", memory_limit_.bytes,
                              " bytes (", memory_limit_.source, ") for ", what)));
}

void Work::BeginStage(std::string stage, int64_t total) {
  const std::lock_guard lock(mutex_);
  stage_ = std::move(stage);
  total_ = total;
  done_ = 0;
}

Work::Progress Work::progress() const {
  const std::lock_guard lock(mutex_);
  return {stage_, done_.load(std::memory_order_relaxed), total_};
}

absl::Status Work::ForEach(int64_t count,
                           absl::FunctionRef<absl::Status(int worker, int64_t index)> task) {
  return ForEachUntil(count, [] { return false; }, task);
}

absl::Status Work::Both(int64_t size, absl::FunctionRef<void()> first,
                        absl::FunctionRef<void()> second) {
  if (size < 1000) {
    first();
    second();
    return absl::OkStatus();
  }
  return ForEach(2, [&](int, int64_t index) {
    (index == 0 ? first : second)();
    return absl::OkStatus();
  });
}

absl::Status Work::ForEachUntil(int64_t count, absl::FunctionRef<bool()> enough,
                                absl::FunctionRef<absl::Status(int worker, int64_t index)> task) {
  std::atomic<int64_t> next = 0;
  std::atomic<bool> failed = false;
  absl::Status error;
  std::exception_ptr exception;
  const auto run = [&](int worker) {
    try {
      while (!failed && !enough()) {
        const int64_t index = next++;
        if (index >= count) return;
        absl::Status status = Check();
        if (status.ok()) status = task(worker, index);
        if (!status.ok() && !failed.exchange(true)) error = std::move(status);
      }
    } catch (...) {
      if (!failed.exchange(true)) exception = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> helpers;
    for (int worker = 1; worker < std::min<int64_t>(threads_, count); ++worker) {
      try {
        helpers.emplace_back(run, worker);
      } catch (const std::system_error&) {
        break;  // The threads that did start take over the rest.
      }
    }
    run(0);
  }
  if (exception) std::rethrow_exception(exception);
  return error;
}

}  // namespace steadymatch
