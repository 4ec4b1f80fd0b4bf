// The stored markets, and their prepared forms.
//
// Each use reads the market's head from the store and looks in the cache by the fingerprints that
// it finds there. So replicas need not tell each other of deletions.

#ifndef STEADYMATCH_SERVER_SERVICE_MARKET_CATALOG_H_
#define STEADYMATCH_SERVER_SERVICE_MARKET_CATALOG_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/service/cache.h"
#include "steadymatch/server/service/metrics.h"
#include "steadymatch/server/service/names.h"
#include "steadymatch/server/store/store.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::server {

struct CachedMarket : Cache::Item {
  size_t MemoryBytes() const override { return MemoryBytesOf(*loaded); }

  std::shared_ptr<const LoadedMarket> loaded;
  std::string key;  // Empty for an inline market, which is not in the cache.
  std::string order_fingerprint;
  mutable std::atomic<int64_t> counted_optima = 0;  // Those that the metrics know of.
};

// A market that a call computes with. It stays whole if it is evicted or deleted meanwhile.
struct OpenMarket {
  const LoadedMarket& loaded() const { return *cached->loaded; }

  std::shared_ptr<const CachedMarket> cached;
  int64_t size = 0;
  // Both empty for an inline market.
  RecordName name;
  std::string version;
};

// Thread-safe.
class MarketCatalog {
 public:
  MarketCatalog(Store& store, Cache& cache, Metrics& metrics)
      : store_(store), cache_(cache), metrics_(metrics) {}

  // Returns the basic view. REQUIRES a market with nothing but content.
  absl::StatusOr<v1::Market> Create(const RecordName& name, const WireMarket& market, Work& work);
  absl::StatusOr<v1::Market> GetBasic(const RecordName& name, Work& work);
  // Returns a v1.Market as bytes, in which its agents stay.
  absl::StatusOr<std::string> GetSerialized(const RecordName& name, bool basic, Work& work);
  absl::StatusOr<v1::ListMarketsResponse> List(const Page& page, Work& work);

  absl::StatusOr<OpenMarket> Open(const RecordName& name, Work& work);
  static absl::StatusOr<OpenMarket> OpenInline(const WireMarket& market, Work& work);

  // Call after computing with a market, which may have made it grow.
  void Account(const CachedMarket& market);

 private:
  absl::StatusOr<Record> PrepareAndInsert(const RecordName& name, const WireMarket& market,
                                          const std::string& fingerprint, Work& work);
  absl::StatusOr<Cache::Value> Prepare(const std::string& key, const WireMarket& market,
                                       LoadOptions options, Work& work);
  absl::StatusOr<Cache::Value> Reload(const std::string& key, const Record& record, Work& work);

  Store& store_;
  Cache& cache_;
  Metrics& metrics_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_MARKET_CATALOG_H_
