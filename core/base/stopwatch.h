// Elapsed time, for timeouts, logs and metrics.

#ifndef STEADYMATCH_CORE_BASE_STOPWATCH_H_
#define STEADYMATCH_CORE_BASE_STOPWATCH_H_

#include <chrono>

namespace steadymatch {

class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_BASE_STOPWATCH_H_
