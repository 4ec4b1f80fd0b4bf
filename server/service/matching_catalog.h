// The saved matchings. Each belongs to one version of its market, and goes when that does.

#ifndef STEADYMATCH_SERVER_SERVICE_MATCHING_CATALOG_H_
#define STEADYMATCH_SERVER_SERVICE_MATCHING_CATALOG_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/service/cache.h"
#include "steadymatch/server/service/market_catalog.h"
#include "steadymatch/server/service/names.h"
#include "steadymatch/server/store/store.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::server {

// Thread-safe.
class MatchingCatalog {
 public:
  MatchingCatalog(Store& store, Cache& cache) : store_(store), cache_(cache) {}

  // Saves a whole matching, as the engine gave it, and returns what is now stored under `id`: this
  // matching, or an equal one that was saved earlier. ABORTED if the market has been deleted since
  // it was opened.
  absl::StatusOr<v1::Matching> Save(const OpenMarket& market, const std::string& id,
                                    v1::Matching matching, Work& work);
  absl::StatusOr<v1::Matching> Read(const Record& record, Work& work);
  // Whether the record has Statistics.stable. Without it, only the market can tell.
  static absl::StatusOr<bool> HasVerdict(const Record& record);
  absl::StatusOr<v1::ListMatchingsResponse> List(const Page& page, Work& work);

  // `record` must have been found before `market` was opened.
  absl::StatusOr<std::shared_ptr<const LoadedMatching>> Open(const Record& record,
                                                             const OpenMarket& market, Work& work);

 private:
  Store& store_;
  Cache& cache_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_MATCHING_CATALOG_H_
