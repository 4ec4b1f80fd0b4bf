// The tables, and the number of their format.

#ifndef STEADYMATCH_SERVER_STORE_SCHEMA_H_
#define STEADYMATCH_SERVER_STORE_SCHEMA_H_

#include "absl/status/status.h"
#include "steadymatch/server/store/database.h"

namespace steadymatch::server {

// Raise this whenever an older release would misread what this one writes, and that includes a new
// input field of v1.Market.
inline constexpr int kStoreFormat = 1;

// Creates the tables if there is none of them, and returns whether it did.
absl::StatusOr<bool> CreateTablesIfNone(Database& database, Work& work);

enum class StoreAccess { kReadWrite, kReadOnly };

// Changes nothing. FAILED_PRECONDITION if the tables are of a newer format, and DATA_LOSS if one is
// missing.
absl::StatusOr<StoreAccess> InspectTables(Database& database, Work& work);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_SCHEMA_H_
