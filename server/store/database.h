// Runs statements and transactions on pooled connections, which are opened when needed and
// replaced when they fail.

#ifndef STEADYMATCH_SERVER_STORE_DATABASE_H_
#define STEADYMATCH_SERVER_STORE_DATABASE_H_

#include <condition_variable>
#include <memory>
#include <mutex>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "steadymatch/server/store/connection.h"

namespace steadymatch::server {

// Thread-safe.
class Database {
 public:
  explicit Database(Backend backend);

  const Dialect& dialect() const { return backend_.dialect; }

  absl::StatusOr<Rows> Read(const Statement& statement);

  // Runs all statements or none, and returns the rows of the last. After UNAVAILABLE it is not
  // known which.
  absl::StatusOr<Rows> Write(const std::vector<Statement>& statements);

 private:
  struct Pool {
    int vacancies = 0;  // How many more connections may be in use.
    std::vector<std::unique_ptr<Connection>> idle;
    std::mutex mutex;
    std::condition_variable released;
  };

  absl::StatusOr<Rows> WithConnection(Pool& pool,
                                      absl::FunctionRef<absl::StatusOr<Rows>(Connection&)> use);

  const Backend backend_;
  Pool shared_;
  Pool writer_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_DATABASE_H_
