// The tables, and the number of their format.

#ifndef STEADYMATCH_SERVER_STORE_SCHEMA_H_
#define STEADYMATCH_SERVER_STORE_SCHEMA_H_

#include "absl/status/status.h"
#include "steadymatch/server/store/database.h"

namespace steadymatch::server {

// Raise this whenever an older release would misread what this one writes, and that includes a new
// input field of v1.Market.
inline constexpr int kStoreFormat = 1;

// Creates the tables if there are none. FAILED_PRECONDITION, with nothing changed, if they are of a
// newer format.
absl::Status EnsureSchema(Database& database);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_SCHEMA_H_
