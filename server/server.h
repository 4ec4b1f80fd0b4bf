// A running server: the store, the service, its gRPC listeners and their health.

#ifndef STEADYMATCH_SERVER_SERVER_H_
#define STEADYMATCH_SERVER_SERVER_H_

#include <chrono>
#include <memory>
#include <stop_token>
#include <string>
#include <thread>

#include "absl/status/statusor.h"
#include "steadymatch/server/front/health/readiness.h"
#include "steadymatch/server/front/network/connections.h"
#include "steadymatch/server/options.h"
#include "steadymatch/server/service/metrics.h"
#include "steadymatch/server/service/service.h"
#include "steadymatch/server/store/store.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace steadymatch::server {

class Gate;
class Listener;
class Tls;

class Server {
 public:
  // A remote database that cannot be reached is no error: the server is not ready until it can.
  static absl::StatusOr<std::unique_ptr<Server>> Start(Backend backend, ServerOptions options);

  // Cancels the calls that are still running.
  ~Server();

  // As in the options, with the port that was chosen in place of 0.
  const std::string& address() const { return options_.listen; }
  const std::string& health_address() const { return options_.health_listen; }

  const Metrics& metrics() const { return metrics_; }

  // Carries messages of any size.
  std::shared_ptr<grpc::Channel> InProcessChannel();

  // For new connections, of a server that started with TLS. After an error nothing has changed.
  absl::Status ReplaceTls(const ServerTlsOptions& tls);
  // For new calls.
  void ReplaceAccess(Access access);

  // Takes no more calls, and cancels those that have not ended after `grace`.
  void Shutdown(std::chrono::milliseconds grace);

 private:
  Server(Backend backend, ServerOptions options);

  absl::Status Listen();
  void NoteStore(const absl::Status& status);

  ServerOptions options_;
  Metrics metrics_;
  Readiness readiness_;
  Store store_;
  Service service_;
  Connections connections_;
  Connections health_connections_;
  std::unique_ptr<Gate> gate_;
  std::unique_ptr<Tls> tls_;  // Null without TLS.
  std::unique_ptr<Listener> listener_;
  std::unique_ptr<Listener> health_listener_;

  // What the log has been told of the store.
  bool told_of_new_tables_ = false;
  bool told_of_read_only_ = false;
  // Apart, because the database may take long to answer.
  std::jthread store_watcher_;
  std::jthread certificate_watcher_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVER_H_
