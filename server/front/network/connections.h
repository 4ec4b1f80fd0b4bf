// The connections that have been handed to gRPC. It closes them without a word, so one counts as
// open for as long as its descriptor still leads to the same socket.

#ifndef STEADYMATCH_SERVER_FRONT_NETWORK_CONNECTIONS_H_
#define STEADYMATCH_SERVER_FRONT_NETWORK_CONNECTIONS_H_

#include <sys/types.h>

#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>

namespace steadymatch::server {

// Thread-safe.
class Connections {
 public:
  void Add(int descriptor);
  void ForgetClosed();

  // Includes those that were closed since ForgetClosed().
  int count() const;

  // The rest names a peer as grpc::ServerContext does.

  // The gate is receiving a request from a caller whom it has let in.
  void BeginUpload(const std::string& peer);
  void EndUpload(const std::string& peer);

  struct Traffic {
    int64_t received = 0;
    // The count when the last such upload ended, or now if one is running.
    int64_t accounted_for = 0;
  };
  // Unknown for a Unix socket.
  std::optional<Traffic> TrafficFrom(const std::string& peer) const;

 private:
  struct Socket {
    bool IsOpen() const;
    std::optional<int64_t> BytesReceived() const;

    int descriptor = -1;
    ino_t inode = 0;
    int uploads = 0;
    int64_t received_after_upload = 0;
  };

  mutable std::mutex mutex_;
  std::unordered_map<std::string, Socket> by_peer_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_NETWORK_CONNECTIONS_H_
