#include "steadymatch/server/service/cache.h"

#include <iterator>

#include "absl/cleanup/cleanup.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::server {

Cache::Value Cache::Find(const std::string& key) {
  const std::lock_guard lock(mutex_);
  return Touch(key);
}

absl::StatusOr<Cache::Value> Cache::FindOrBuild(const std::string& key, Work& work,
                                                absl::FunctionRef<absl::StatusOr<Value>()> build) {
  std::shared_ptr<Value> result;
  {
    std::unique_lock lock(mutex_);
    while (true) {
      if (Value kept = Touch(key)) return kept;
      const auto running = builds_.find(key);
      if (running == builds_.end()) break;
      result = running->second;
      work.BeginStage("Waiting for another call to prepare the same data");
      build_ended_.wait_for(lock, Work::kWaitSlice);
      if (*result != nullptr) {
        metrics_.cache_hits.Increment();
        return *result;
      }
      RETURN_IF_ERROR(work.Check());
    }
    result = std::make_shared<Value>();
    builds_.emplace(key, result);
  }
  const absl::Cleanup end_build = [&] {
    const std::lock_guard lock(mutex_);
    builds_.erase(key);
    build_ended_.notify_all();
  };
  metrics_.cache_misses.Increment();
  ASSIGN_OR_RETURN(Value value, build());
  const int64_t bytes = value->MemoryBytes();

  Order added = {{key, value}};
  Order evicted;
  const std::lock_guard lock(mutex_);
  *result = value;
  index_.emplace(key, added.begin());
  order_.splice(order_.begin(), added);
  evicted = Resize(order_.begin(), bytes);
  return value;
}

void Cache::Remeasure(const std::string& key) {
  Order evicted;
  const std::lock_guard lock(mutex_);
  if (const auto found = index_.find(key); found != index_.end()) {
    evicted = Resize(found->second, found->second->value->MemoryBytes());
  }
}

Cache::Value Cache::Touch(const std::string& key) {
  const auto found = index_.find(key);
  if (found == index_.end()) return nullptr;
  metrics_.cache_hits.Increment();
  order_.splice(order_.begin(), order_, found->second);
  return found->second->value;
}

Cache::Order Cache::Resize(Order::iterator kept, int64_t bytes) {
  // The key, the nodes and the allocator's own share, which outweigh a tiny matching.
  constexpr int64_t kOverhead = 512;
  bytes_ += bytes + kOverhead - kept->bytes;
  kept->bytes = bytes + kOverhead;
  // What can never fit goes first, and so spares the rest.
  if (kept->bytes > budget_) order_.splice(order_.end(), order_, kept);
  Order evicted;
  while (bytes_ > budget_) {
    bytes_ -= order_.back().bytes;
    index_.erase(order_.back().key);
    evicted.splice(evicted.end(), order_, std::prev(order_.end()));
    metrics_.cache_evictions.Increment();
  }
  metrics_.cache_bytes.Set(static_cast<double>(bytes_));
  return evicted;
}

}  // namespace steadymatch::server
