#include "steadymatch/server/main/setup.h"

#include <cmath>
#include <filesystem>
#include <regex>
#include <system_error>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/store/postgres.h"
#include "steadymatch/server/store/sqlite.h"

namespace steadymatch::server {
namespace {

absl::Status FlagError(const char* flag, absl::string_view cause) {
  return absl::InvalidArgumentError(absl::StrCat(flag, ": ", cause));
}

absl::Status CheckAddress(const char* flag, const std::string& address) {
  if (address.starts_with("unix:")) return absl::OkStatus();
  const size_t colon = address.rfind(':');
  uint32_t port = 0;
  if (colon == std::string::npos || colon == 0 ||
      !absl::SimpleAtoi(address.substr(colon + 1), &port) || port > 65535) {
    return FlagError(flag, absl::StrCat("'", address, "' is not of the form HOST:PORT"));
  }
  return absl::OkStatus();
}

// Whether a text was meant to reach a database server: libpq's keywords, the pairs of other
// drivers, HOST:PORT, USER:PASSWORD@HOST, another program's URL, or a variable that was not
// expanded.
bool LooksLikeConnectionString(const std::string& text) {
  static const std::regex kForms(
      R"(\s*(host|server|dbname|database|data source|user)\s*=.*|[\w.-]+:\d+(/.*)?|[^/]*:[^/]*@.*)"
      R"(|(sqlite3?|jdbc):.*|file:.*\?.*|:memory|\$[{(]?\w+[})]?)",
      std::regex::icase);
  return IsPostgresKeywordString(text) || std::regex_match(text, kForms);
}

}  // namespace

absl::StatusOr<ServerOptions> OptionsFrom(const Flags& flags) {
  ServerOptions options = flags.server;
  if (std::isnan(options.limits.cost)) return FlagError("--max-cost", "is not a number");
  RETURN_IF_ERROR(CheckAddress("--listen", options.listen));
  if (!options.health_listen.empty()) {
    RETURN_IF_ERROR(CheckAddress("--health-listen", options.health_listen));
  }
  if (!flags.metrics_listen.empty()) {
    RETURN_IF_ERROR(CheckAddress("--metrics-listen", flags.metrics_listen));
  }
  return options;
}

absl::StatusOr<Backend> BackendFrom(const Flags& flags) {
  const std::string& database = flags.database;
  if (IsPostgresUrl(database)) return PostgresBackend(database, flags.database_options);
  // A mistyped URL must not become the name of a file, password and all.
  if (database.empty() || absl::StrContains(database, "://") ||
      absl::StrContains(database, "password=") || database.starts_with("postgres:") ||
      database.starts_with("postgresql:") || database.starts_with("host=")) {
    return FlagError("--database", "give the path of an SQLite file, or a postgresql:// URL");
  }
  if (LooksLikeConnectionString(database)) {
    std::error_code ignored;
    if (!std::filesystem::exists(database, ignored)) {
      return FlagError("--database",
                       "this looks like a connection string; give a postgresql:// URL, or put ./ "
                       "before the name of an SQLite file");
    }
    flags.server.log.Write(LogLevel::kWarning,
                           "--database looks like a connection string, but names an SQLite file, "
                           "which is used; PostgreSQL needs a postgresql:// URL");
  }
  return SqliteBackend(database, flags.database_options);
}

}  // namespace steadymatch::server
