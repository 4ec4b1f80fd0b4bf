// The tables, and the number of their format.

#ifndef STEADYMATCH_SERVER_STORE_SCHEMA_H_
#define STEADYMATCH_SERVER_STORE_SCHEMA_H_

#include "absl/status/status.h"
#include "steadymatch/server/store/database.h"

namespace steadymatch::server {

// A store begins at the first format, and gets a later one with the first record that an earlier
// release would misread. Until then, such a release can still be rolled back to.
inline constexpr int kFirstStoreFormat = 1;
inline constexpr int kLatestStoreFormat = 5;

// Does nothing to a store that has this format or a later one.
absl::Status RaiseFormat(int format, Transaction& transaction);

// Creates the tables if there is none of them, and returns whether it did.
absl::StatusOr<bool> CreateTablesIfNone(Database& database, Work& work);

enum class StoreAccess { kReadWrite, kReadOnly };

// Changes nothing. FAILED_PRECONDITION if the tables are of a newer format, and DATA_LOSS if one is
// missing.
absl::StatusOr<StoreAccess> InspectTables(Database& database, Work& work);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_SCHEMA_H_
