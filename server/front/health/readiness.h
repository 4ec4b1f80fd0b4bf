// Whether the server is fit for calls, and whether it needs a restart.

#ifndef STEADYMATCH_SERVER_FRONT_HEALTH_READINESS_H_
#define STEADYMATCH_SERVER_FRONT_HEALTH_READINESS_H_

#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <utility>

#include "absl/status/status.h"
#include "steadymatch/server/log.h"
#include "steadymatch/server/service/metrics.h"

namespace steadymatch::server {

// Thread-safe.
class Readiness {
 public:
  enum Condition { kListening, kStore, kCertificate, kConditionCount };

  Readiness(Log log, Metrics& metrics) : log_(std::move(log)), metrics_(metrics) {}

  // Logs what has changed.
  void Set(Condition condition, const absl::Status& status);
  // Not ready from now on.
  void Drain();

  // Every condition holds.
  bool ready() const { return ready_; }
  // Only a lost listener is past mending.
  bool live() const { return live_; }
  // Rises whenever either has changed.
  int64_t changes() const { return changes_; }

 private:
  void Publish();  // Needs the mutex.

  const Log log_;
  Metrics& metrics_;
  std::mutex mutex_;
  std::array<absl::Status, kConditionCount> conditions_;
  bool draining_ = false;
  std::atomic<bool> ready_ = false;
  std::atomic<bool> live_ = true;
  std::atomic<int64_t> changes_ = 0;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_HEALTH_READINESS_H_
