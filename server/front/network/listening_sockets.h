// The sockets behind one listening address.

#ifndef STEADYMATCH_SERVER_FRONT_NETWORK_LISTENING_SOCKETS_H_
#define STEADYMATCH_SERVER_FRONT_NETWORK_LISTENING_SOCKETS_H_

#include <sys/socket.h>
#include <sys/types.h>

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"

namespace steadymatch::server {

class ListeningSockets {
 public:
  // `address` is HOST:PORT or unix:PATH. A name stands for all of its addresses, and either
  // wildcard for both IPv4 and IPv6.
  static absl::StatusOr<std::unique_ptr<ListeningSockets>> Open(const std::string& address);

  ListeningSockets(const ListeningSockets&) = delete;
  ListeningSockets& operator=(const ListeningSockets&) = delete;
  ~ListeningSockets();

  // With the port that was chosen in place of 0.
  const std::string& address() const { return address_; }
  // They do not block.
  const std::vector<int>& descriptors() const { return descriptors_; }

  // Whether the file of a Unix socket has been removed or replaced, so that nobody can connect.
  bool LostItsPath() const;

 private:
  explicit ListeningSockets(std::string address) : address_(std::move(address)) {}

  // These return the cause of a failure.
  absl::Status OpenUnix(const std::string& path);
  absl::Status OpenTcp(std::string host, const std::string& port);
  // Returns the errno of a failure, or 0.
  int ListenAt(const sockaddr* place, socklen_t length);

  std::string address_;
  std::vector<int> descriptors_;
  std::string path_;  // Of a Unix socket.
  ino_t inode_ = 0;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_NETWORK_LISTENING_SOCKETS_H_
