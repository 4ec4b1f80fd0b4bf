// The embedded database.

#ifndef STEADYMATCH_SERVER_STORE_SQLITE_H_
#define STEADYMATCH_SERVER_STORE_SQLITE_H_

#include <string>

#include "steadymatch/server/store/connection.h"

namespace steadymatch::server {

// A database that is lost when the store closes.
inline constexpr char kInMemory[] = ":memory:";

// A missing file is created, readable by its owner alone.
Backend SqliteBackend(const std::string& path, const DatabaseOptions& options = {});

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_SQLITE_H_
