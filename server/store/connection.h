// All that the store asks of a database. SQLite and PostgreSQL implement it, and tests break it.

#ifndef STEADYMATCH_SERVER_STORE_CONNECTION_H_
#define STEADYMATCH_SERVER_STORE_CONNECTION_H_

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "steadymatch/core/base/reason.h"
#include "steadymatch/core/base/work.h"

namespace steadymatch::server {

struct Blob {
  absl::string_view bytes;
};

// NULL, a number, text or bytes.
using Parameter = std::variant<std::monostate, int64_t, std::string, Blob>;

struct Statement {
  std::string sql;  // With $1, $2, ... for the parameters.
  std::vector<Parameter> parameters;
};

// Result columns must be text or bytes. NULL reads as empty.
using Row = std::vector<std::string>;
using Rows = std::vector<Row>;

inline absl::Status DiskFullError() {
  return WithReason("DISK_FULL", absl::ResourceExhaustedError("the database's disk is full"));
}

// Used by one thread at a time.
class Connection {
 public:
  virtual ~Connection() = default;

  // ALREADY_EXISTS for a repeated key, ABORTED for a broken reference, UNAVAILABLE where a later
  // try may succeed. No message holds a parameter or a password. Stops waiting once `work` is
  // interrupted, and may then leave the statement running until Reset().
  virtual absl::StatusOr<Rows> Execute(const Statement& statement, Work& work) = 0;

  // For a statement that no caller waits for.
  absl::StatusOr<Rows> Execute(const Statement& statement) {
    Work uninterrupted;
    return Execute(statement, uninterrupted);
  }

  // Ends any running statement and rolls back any open transaction, each within the timeout; with
  // neither, it does not wait. False if the connection is of no further use.
  virtual bool Reset() = 0;
};

// Where the databases' SQL differs.
struct Dialect {
  const char* text_type;  // Sorted by bytes.
  const char* blob_type;
  const char* begin;
  const char* for_update;   // Ends a SELECT that keeps other writers from its rows.
  const char* clock;        // An expression: the microseconds since 1970, as text.
  const char* read_only;    // An expression: 'on' if the database refuses all writes.
  const char* list_tables;  // Gives the names that begin with "steadymatch".
  const char* lock_schema;  // Keeps other servers from creating the tables at the same time.
  const char* adopt;        // Run once the database is known to be of a format that we may change.
};

struct Backend {
  std::string description;  // Safe to log.
  Dialect dialect;
  std::function<absl::StatusOr<std::unique_ptr<Connection>>()> connect;
  int connections = 1;
  // All writes go through one further connection.
  bool single_writer = false;
  // The database may come up after the server does, and may fall silent.
  bool remote = false;
  // The longest wait for a connection, a lock or a statement.
  std::chrono::seconds timeout{30};
};

struct DatabaseOptions {
  int connections = 8;
  int timeout_seconds = 30;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_CONNECTION_H_
