// Elapsed time, for logs and metrics.

#ifndef STEADYMATCH_SERVER_SERVICE_STOPWATCH_H_
#define STEADYMATCH_SERVER_SERVICE_STOPWATCH_H_

#include <chrono>

namespace steadymatch::server {

class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_STOPWATCH_H_
