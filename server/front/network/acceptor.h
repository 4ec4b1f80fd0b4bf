// Takes connections and hands them to gRPC. Its own loop has no limit on their number, and in
// version 1.51 stops for good, unnoticed, the first time that the process is out of descriptors.

#ifndef STEADYMATCH_SERVER_FRONT_NETWORK_ACCEPTOR_H_
#define STEADYMATCH_SERVER_FRONT_NETWORK_ACCEPTOR_H_

#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>

#include "absl/status/status.h"
#include "steadymatch/core/base/stopwatch.h"
#include "steadymatch/server/front/network/connections.h"
#include "steadymatch/server/front/network/listening_sockets.h"
#include "steadymatch/server/log.h"
#include "steadymatch/server/service/metrics.h"

namespace steadymatch::server {

// Runs on a thread of its own, and closes the listening sockets when it is destroyed.
class Acceptor {
 public:
  struct Options {
    // Connections past either limit are closed at once.
    int max_connections = 1;
    double share_of_descriptors = 1;

    // Takes ownership of a connection.
    std::function<void(int descriptor)> hand_over;
    // Is told, once, if no connection can ever arrive again.
    std::function<void(const absl::Status& cause)> on_loss;
    Log log;
  };

  Acceptor(std::unique_ptr<ListeningSockets> sockets, Options options, Connections& connections,
           Metrics& metrics);

 private:
  // Returns OK when stopped, and otherwise the cause of the loss.
  absl::Status Run(const std::stop_token& stop);
  absl::Status AcceptFrom(int listener);
  bool HasRoom();
  void Recount();
  // At most once in ten seconds.
  void Complain(const std::string& cause);

  const std::unique_ptr<ListeningSockets> sockets_;
  const Options options_;
  Connections& connections_;
  Metrics& metrics_;
  Stopwatch since_count_;
  int reported_count_ = 0;
  std::optional<Stopwatch> since_complaint_;
  std::jthread thread_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_NETWORK_ACCEPTOR_H_
