// Runs statements and transactions on pooled connections, which are opened when needed and
// replaced when they fail.
//
// Every wait ends with its call. What cannot be interrupted, opening a connection and cleaning up
// after a call that has gone, runs in the background and keeps its slot in the pool meanwhile. So
// however many calls expire, the database sees no more connections than the pool has slots.

#ifndef STEADYMATCH_SERVER_STORE_DATABASE_H_
#define STEADYMATCH_SERVER_STORE_DATABASE_H_

#include <condition_variable>
#include <future>
#include <list>
#include <memory>
#include <mutex>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/server/store/connection.h"

namespace steadymatch::server {

// The statements of one write. None begins once the caller has gone.
class Transaction {
 public:
  Transaction(Connection& connection, Work& work) : connection_(connection), work_(work) {}

  absl::StatusOr<Rows> Execute(const Statement& statement);

 private:
  Connection& connection_;
  Work& work_;
};

// Thread-safe.
class Database {
 public:
  explicit Database(Backend backend);

  const Dialect& dialect() const { return backend_.dialect; }

  absl::StatusOr<Rows> Read(const Statement& statement, Work& work);

  // Commits all that `write` executes or, if it fails, nothing. After UNAVAILABLE, or an
  // interruption during the commit itself, it is not known which.
  absl::Status Write(Work& work, absl::FunctionRef<absl::Status(Transaction&)> write);

 private:
  // The right to one connection. At most one of the two members is set.
  struct Slot {
    std::unique_ptr<Connection> connection;
    std::future<absl::StatusOr<std::unique_ptr<Connection>>> background;
  };

  struct Pool {
    std::list<Slot> idle;  // Those with a connection first.
    std::mutex mutex;
    std::condition_variable released;
  };

  absl::Status WithConnection(Pool& pool, Work& work,
                              absl::FunctionRef<absl::Status(Connection&)> use);
  // Returns a list of one, so that giving it back cannot fail.
  absl::StatusOr<std::list<Slot>> TakeSlot(Pool& pool, Work& work) const;
  absl::Status Connect(Slot& slot, Work& work) const;
  absl::Status AwaitBackground(const Slot& slot, Work& work) const;

  const Backend backend_;
  Pool shared_;
  Pool writer_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_DATABASE_H_
