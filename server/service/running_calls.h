// The calls that can be asked for their progress.

#ifndef STEADYMATCH_SERVER_SERVICE_RUNNING_CALLS_H_
#define STEADYMATCH_SERVER_SERVICE_RUNNING_CALLS_H_

#include <map>
#include <mutex>
#include <string>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::server {

// Thread-safe.
class RunningCalls {
  // A retry may arrive while the first try still runs, so ids can repeat.
  using Calls = std::multimap<std::string, const Work*>;

 public:
  // Lists a call for as long as it lives.
  class Listing {
   public:
    Listing(RunningCalls& calls, const std::string& request_id, const Work& work);
    Listing(const Listing&) = delete;
    Listing& operator=(const Listing&) = delete;
    ~Listing();

   private:
    RunningCalls& owner_;
    Calls::iterator position_;
  };

  absl::StatusOr<v1::Progress> ProgressOf(const std::string& request_id) const;

 private:
  mutable std::mutex mutex_;
  Calls calls_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_RUNNING_CALLS_H_
