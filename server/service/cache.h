// Keeps what is derived from stored records, within a memory budget, dropping the least recently
// used first. A key must fix the value, so that nothing here can be out of date.

#ifndef STEADYMATCH_SERVER_SERVICE_CACHE_H_
#define STEADYMATCH_SERVER_SERVICE_CACHE_H_

#include <condition_variable>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/server/service/metrics.h"

namespace steadymatch::server {

// Thread-safe.
class Cache {
 public:
  class Item {
   public:
    virtual ~Item() = default;
    virtual size_t MemoryBytes() const = 0;
  };
  using Value = std::shared_ptr<const Item>;

  Cache(int64_t budget_bytes, Metrics& metrics) : budget_(budget_bytes), metrics_(metrics) {}

  // Null if absent.
  Value Find(const std::string& key);

  // While one caller builds a value, others who want it wait and then share it, even if it is too
  // large to keep. If the builder fails or is cancelled, one of them takes over.
  absl::StatusOr<Value> FindOrBuild(const std::string& key, Work& work,
                                    absl::FunctionRef<absl::StatusOr<Value>()> build);

  // For an item that may have grown.
  void Remeasure(const std::string& key);

 private:
  struct Kept {
    std::string key;
    Value value;
    int64_t bytes = 0;
  };
  using Order = std::list<Kept>;

  // These need the mutex.
  Value Touch(const std::string& key);
  // Returns what was evicted, to be freed after the mutex is released.
  Order Resize(Order::iterator kept, int64_t bytes);

  const int64_t budget_;
  Metrics& metrics_;
  std::mutex mutex_;
  std::condition_variable build_ended_;
  Order order_;  // The most recently used first.
  std::unordered_map<std::string, Order::iterator> index_;
  // Where each running build will put its result.
  std::unordered_map<std::string, std::shared_ptr<Value>> builds_;
  int64_t bytes_ = 0;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_CACHE_H_
