// Resource names and page tokens. `field` is where the text stood in the request, for the error.

#ifndef STEADYMATCH_SERVER_SERVICE_NAMES_H_
#define STEADYMATCH_SERVER_SERVICE_NAMES_H_

#include <string>

#include "absl/status/statusor.h"
#include "steadymatch/server/store/store.h"

namespace steadymatch::server {

inline constexpr char kMarkets[] = "markets";

bool IsIdOrName(const std::string& text);

absl::Status CheckId(const std::string& field, const std::string& id);

absl::StatusOr<RecordName> ParseMarketName(const std::string& field, const std::string& name);
absl::StatusOr<RecordName> ParseMatchingName(const std::string& field, const std::string& name);

// The collection of a market's matchings.
std::string MatchingsOf(const RecordName& market);
RecordName MarketOf(const RecordName& matching);

struct Page {
  RecordName after;
  int size = 0;
};

absl::StatusOr<Page> ParsePage(const std::string& collection, int page_size,
                               const std::string& page_token);
std::string PageTokenAfter(const RecordName& last);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_NAMES_H_
