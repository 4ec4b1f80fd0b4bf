#include "steadymatch/server/store/database.h"

#include <utility>

#include "absl/cleanup/cleanup.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::server {

Database::Database(Backend backend) : backend_(std::move(backend)) {
  shared_.vacancies = backend_.connections;
  writer_.vacancies = 1;
  // So that giving a connection back cannot fail.
  for (Pool* pool : {&shared_, &writer_}) pool->idle.reserve(pool->vacancies);
}

absl::StatusOr<Rows> Database::Read(const Statement& statement) {
  return WithConnection(shared_,
                        [&](Connection& connection) { return connection.Execute(statement); });
}

absl::StatusOr<Rows> Database::Write(const std::vector<Statement>& statements) {
  const auto transact = [&](Connection& connection) -> absl::StatusOr<Rows> {
    ASSIGN_OR_RETURN(Rows rows, connection.Execute({dialect().begin}));
    for (const Statement& statement : statements) {
      ASSIGN_OR_RETURN(rows, connection.Execute(statement));
    }
    RETURN_IF_ERROR(connection.Execute({"COMMIT"}).status());
    return rows;
  };
  return WithConnection(backend_.single_writer ? writer_ : shared_, transact);
}

absl::StatusOr<Rows> Database::WithConnection(
    Pool& pool, absl::FunctionRef<absl::StatusOr<Rows>(Connection&)> use) {
  std::unique_ptr<Connection> connection;
  {
    std::unique_lock lock(pool.mutex);
    if (!pool.released.wait_for(lock, backend_.timeout, [&] { return pool.vacancies > 0; })) {
      return absl::UnavailableError("no database connection came free within --database-timeout");
    }
    --pool.vacancies;
    if (!pool.idle.empty()) {
      connection = std::move(pool.idle.back());
      pool.idle.pop_back();
    }
  }
  const absl::Cleanup release = [&] {
    if (connection != nullptr && !connection->Reset()) connection = nullptr;
    const std::lock_guard lock(pool.mutex);
    if (connection != nullptr) pool.idle.push_back(std::move(connection));
    ++pool.vacancies;
    pool.released.notify_one();
  };
  if (connection == nullptr || !connection->Reset()) {
    connection = nullptr;
    ASSIGN_OR_RETURN(connection, backend_.connect());
  }
  return use(*connection);
}

}  // namespace steadymatch::server
