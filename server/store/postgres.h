// The database that replicas share.

#ifndef STEADYMATCH_SERVER_STORE_POSTGRES_H_
#define STEADYMATCH_SERVER_STORE_POSTGRES_H_

#include <string>

#include "absl/status/statusor.h"
#include "steadymatch/server/store/connection.h"

namespace steadymatch::server {

bool IsPostgresUrl(const std::string& text);
// libpq's other form, such as "dbname=match user=match".
bool IsPostgresKeywordString(const std::string& text);

// `url` is a libpq connection URI. What it leaves out comes from libpq's environment, such as
// PGPASSWORD. Nothing connects yet.
absl::StatusOr<Backend> PostgresBackend(const std::string& url,
                                        const DatabaseOptions& options = {});

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_POSTGRES_H_
