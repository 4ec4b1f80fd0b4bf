#include "steadymatch/server/store/database.h"

#include <chrono>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::server {
namespace {

// On a thread of its own, unless the system has none to give.
constexpr std::launch kInBackground = std::launch::async | std::launch::deferred;

absl::StatusOr<std::unique_ptr<Connection>> AfterReset(std::unique_ptr<Connection> connection) {
  if (!connection->Reset()) return absl::UnavailableError("the connection is lost");
  return connection;
}

// Repeats `wait_one_slice` until it returns true.
absl::Status AwaitConnection(std::chrono::seconds timeout, Work& work,
                             absl::FunctionRef<bool()> wait_one_slice) {
  const auto deadline = std::chrono::steady_clock::now() + timeout;
  while (!wait_one_slice()) {
    RETURN_IF_ERROR(work.Check());
    if (std::chrono::steady_clock::now() > deadline) {
      return absl::UnavailableError("no database connection came free within --database-timeout");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Rows> Transaction::Execute(const Statement& statement) {
  RETURN_IF_ERROR(work_.CheckNow());
  return connection_.Execute(statement, work_);
}

Database::Database(Backend backend) : backend_(std::move(backend)) {
  shared_.idle.resize(backend_.connections);
  writer_.idle.resize(1);
}

absl::StatusOr<Rows> Database::Read(const Statement& statement, Work& work) {
  Rows rows;
  RETURN_IF_ERROR(WithConnection(shared_, work, [&](Connection& connection) -> absl::Status {
    ASSIGN_OR_RETURN(rows, connection.Execute(statement, work));
    return absl::OkStatus();
  }));
  return rows;
}

absl::Status Database::Write(Work& work, absl::FunctionRef<absl::Status(Transaction&)> write) {
  Pool& pool = backend_.single_writer ? writer_ : shared_;
  return WithConnection(pool, work, [&](Connection& connection) {
    Transaction transaction(connection, work);
    RETURN_IF_ERROR(transaction.Execute({dialect().begin}).status());
    RETURN_IF_ERROR(write(transaction));
    return transaction.Execute({"COMMIT"}).status();
  });
}

absl::Status Database::WithConnection(Pool& pool, Work& work,
                                      absl::FunctionRef<absl::Status(Connection&)> use) {
  ASSIGN_OR_RETURN(std::list<Slot> taken, TakeSlot(pool, work));
  Slot& slot = taken.front();
  const absl::Cleanup give_back = [&] {
    if (slot.connection != nullptr && !slot.connection->Reset()) slot.connection = nullptr;
    const std::lock_guard lock(pool.mutex);
    pool.idle.splice(slot.connection != nullptr ? pool.idle.begin() : pool.idle.end(), taken);
    pool.released.notify_one();
  };
  RETURN_IF_ERROR(Connect(slot, work));
  absl::Status status = use(*slot.connection);
  if (!status.ok() && backend_.remote) {
    slot.background = std::async(kInBackground, AfterReset, std::move(slot.connection));
  }
  return status;
}

absl::StatusOr<std::list<Database::Slot>> Database::TakeSlot(Pool& pool, Work& work) const {
  std::list<Slot> taken;
  RETURN_IF_ERROR(AwaitConnection(backend_.timeout, work, [&] {
    std::unique_lock lock(pool.mutex);
    if (!pool.released.wait_for(lock, Work::kWaitSlice, [&] { return !pool.idle.empty(); })) {
      return false;
    }
    taken.splice(taken.begin(), pool.idle, pool.idle.begin());
    return true;
  }));
  return taken;
}

absl::Status Database::Connect(Slot& slot, Work& work) const {
  if (slot.background.valid()) {
    RETURN_IF_ERROR(AwaitBackground(slot, work));
    // An earlier call began this, so a failure may be out of date.
    slot.connection = slot.background.get().value_or(nullptr);
  }
  if (slot.connection != nullptr && slot.connection->Reset()) return absl::OkStatus();
  slot.connection = nullptr;
  slot.background = std::async(kInBackground, backend_.connect);
  RETURN_IF_ERROR(AwaitBackground(slot, work));
  ASSIGN_OR_RETURN(slot.connection, slot.background.get());
  return absl::OkStatus();
}

absl::Status Database::AwaitBackground(const Slot& slot, Work& work) const {
  // A second more, so that the database's own error comes first.
  return AwaitConnection(backend_.timeout + std::chrono::seconds(1), work, [&] {
    return slot.background.wait_for(Work::kWaitSlice) != std::future_status::timeout;
  });
}

}  // namespace steadymatch::server
