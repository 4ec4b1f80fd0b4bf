// Runs a test on each kind of database.

#ifndef STEADYMATCH_TESTS_SERVER_DATABASES_H_
#define STEADYMATCH_TESTS_SERVER_DATABASES_H_

#include <string>

#include "gtest/gtest.h"
#include "steadymatch/server/store/connection.h"
#include "steadymatch/server/store/postgres.h"
#include "steadymatch/server/store/sqlite.h"
#include "steadymatch/tests/support/files.h"
#include "steadymatch/tests/support/postgres.h"
#include "steadymatch/tests/support/process.h"

namespace steadymatch::server {

inline Backend BackendAt(const std::string& database, const DatabaseOptions& options = {}) {
  return IsPostgresUrl(database) ? PostgresBackend(database, options).value()
                                 : SqliteBackend(database, options);
}

// For a caller who never leaves.
inline Work patient;

// Reaches past the store, as an administrator or a failing disk would.
inline Rows RunSql(const std::string& database, const Statement& statement) {
  return BackendAt(database).connect().value()->Execute(statement).value();
}

class DatabaseTest : public testing::TestWithParam<std::string> {
 protected:
  static bool OnPostgres() { return GetParam() == "Postgres"; }

  std::string NewDatabase() {
    return OnPostgres() ? support::Postgres::Shared().NewDatabase()
                        : folder_ / (std::to_string(++files_) + ".db");
  }

  support::TempDir folder_;
  int files_ = 0;
  const std::string database_ = NewDatabase();  // A value for --database.
};

#define ON_EACH_DATABASE(suite)                                              \
  INSTANTIATE_TEST_SUITE_P(On, suite, testing::Values("Sqlite", "Postgres"), \
                           [](const auto& test) { return test.param; })

}  // namespace steadymatch::server

#endif  // STEADYMATCH_TESTS_SERVER_DATABASES_H_
