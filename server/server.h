// A running server: the store, the service, its gRPC listeners and their health.

#ifndef STEADYMATCH_SERVER_SERVER_H_
#define STEADYMATCH_SERVER_SERVER_H_

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <stop_token>
#include <string>
#include <thread>

#include "absl/status/statusor.h"
#include "steadymatch/server/options.h"
#include "steadymatch/server/service/metrics.h"
#include "steadymatch/server/service/service.h"
#include "steadymatch/server/store/store.h"

namespace grpc {
class CallbackGenericService;
class Channel;
class Server;
}  // namespace grpc

namespace steadymatch::server {

class Gate;

// The health service knows "liveness", which holds while the process answers, and "readiness",
// which also needs the database and ends with Shutdown. The empty name and the service's own mean
// readiness.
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

  // Takes no more calls, and cancels those that have not ended after `grace`.
  void Shutdown(std::chrono::milliseconds grace);

 private:
  Server(Backend backend, ServerOptions options);

  absl::Status Listen();
  absl::Status ListenForHealth();
  void CloseOnceIdle(const std::stop_token& ended);
  void WatchStore(absl::Status last);
  void SetReady(bool ready);

  ServerOptions options_;
  Metrics metrics_;
  Store store_;
  Service service_;
  std::unique_ptr<Gate> gate_;
  std::unique_ptr<grpc::CallbackGenericService> no_service_;
  std::unique_ptr<grpc::Server> listener_;
  std::unique_ptr<grpc::Server> health_listener_;

  std::mutex mutex_;
  std::condition_variable stopping_changed_;
  bool stopping_ = false;
  std::jthread watcher_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVER_H_
