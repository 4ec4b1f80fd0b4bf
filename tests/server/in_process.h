// A server inside the test, reached through gRPC, whose database statements can be intercepted.

#ifndef STEADYMATCH_TESTS_SERVER_IN_PROCESS_H_
#define STEADYMATCH_TESTS_SERVER_IN_PROCESS_H_

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include "steadymatch/client/client.h"
#include "steadymatch/server/server.h"
#include "steadymatch/tests/server/databases.h"

namespace steadymatch::server {

class InProcessServer {
 public:
  // Stands in for running a statement.
  using Interceptor = std::function<absl::StatusOr<Rows>(const Statement&, Connection& real)>;

  explicit InProcessServer(const std::string& database = kInMemory, ServerOptions options = {}) {
    Backend backend = BackendAt(database);
    backend.connect = [this,
                       connect = backend.connect]() -> absl::StatusOr<std::unique_ptr<Connection>> {
      return std::make_unique<Intercepted>(*this, connect().value());
    };
    server_ = Server::Start(std::move(backend), std::move(options)).value();
    client_ = client::Client::FromChannel(server_->InProcessChannel(),
                                          {.retry_window = absl::ZeroDuration()})
                  .value();
  }

  // A client that does not retry.
  const client::Client* operator->() const { return &*client_; }
  const Metrics& metrics() const { return server_->metrics(); }

  // Sees the statements of calls, not those of the readiness check.
  void Intercept(Interceptor interceptor) {
    const std::lock_guard lock(mutex_);
    interceptor_ = std::move(interceptor);
  }

 private:
  class Intercepted : public Connection {
   public:
    Intercepted(InProcessServer& owner, std::unique_ptr<Connection> real)
        : owner_(owner), real_(std::move(real)) {}

    absl::StatusOr<Rows> Execute(const Statement& statement, Work& work) override {
      std::unique_lock lock(owner_.mutex_);
      const Interceptor interceptor = owner_.interceptor_;
      lock.unlock();
      const bool checking = statement.sql.find("sqlite_master") != std::string::npos ||
                            statement.sql.find("pg_class") != std::string::npos ||
                            statement.sql.find("steadymatch_format") != std::string::npos;
      return interceptor && !checking ? interceptor(statement, *real_)
                                      : real_->Execute(statement, work);
    }
    bool Reset() override { return real_->Reset(); }

   private:
    InProcessServer& owner_;
    std::unique_ptr<Connection> real_;
  };

  std::mutex mutex_;
  Interceptor interceptor_;
  std::unique_ptr<Server> server_;
  std::optional<client::Client> client_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_TESTS_SERVER_IN_PROCESS_H_
