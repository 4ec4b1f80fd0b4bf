// One gRPC server: health, perhaps the gate, and the connections that reach them.

#ifndef STEADYMATCH_SERVER_FRONT_LISTENER_H_
#define STEADYMATCH_SERVER_FRONT_LISTENER_H_

#include <chrono>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "absl/status/statusor.h"
#include "grpcpp/channel.h"
#include "grpcpp/security/server_credentials.h"
#include "grpcpp/server.h"
#include "grpcpp/server_builder.h"
#include "steadymatch/server/front/calls/gate.h"
#include "steadymatch/server/front/health/health.h"
#include "steadymatch/server/front/health/readiness.h"
#include "steadymatch/server/front/network/acceptor.h"
#include "steadymatch/server/front/network/connections.h"

namespace steadymatch::server {

class Listener {
 public:
  struct Options {
    std::string address;  // If empty, only InProcessChannel() reaches it.
    std::shared_ptr<grpc::ServerCredentials> credentials;
    Connections& connections;
    Gate* gate = nullptr;  // Without one it serves health alone.
    int max_connections = 1;
    Log log;
  };

  static absl::StatusOr<std::unique_ptr<Listener>> Start(const Options& options,
                                                         Readiness& readiness, Metrics& metrics);
  ~Listener() { Shutdown(std::chrono::milliseconds(0)); }

  // With the port that was chosen in place of 0.
  const std::string& address() const { return address_; }

  // Carries messages of any size.
  std::shared_ptr<grpc::Channel> InProcessChannel();

  // Takes no more calls, and cancels those that have not ended after `grace`.
  void Shutdown(std::chrono::milliseconds grace);

 private:
  Listener(const Options& options, const Readiness& readiness, Metrics& metrics);

  void CloseOnceIdle(const std::stop_token& ended);

  Gate* const gate_;
  std::string address_;
  Health health_;
  std::unique_ptr<grpc::ServerCompletionQueue> health_queue_;
  std::unique_ptr<grpc::Server> server_;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> inlet_;
  std::optional<Acceptor> acceptor_;
  bool running_ = false;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_LISTENER_H_
