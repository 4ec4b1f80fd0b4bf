#include "steadymatch/server/front/network/listening_sockets.h"

#include <linux/tcp.h>
#include <netdb.h>
#include <netinet/in.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"

namespace steadymatch::server {
namespace {

void SetOption(int socket, int level, int name, int value) {
  setsockopt(socket, level, name, &value, sizeof(value));
}

// It is at the same place in IPv4 and IPv6 addresses.
in_port_t& PortIn(sockaddr* address) { return reinterpret_cast<sockaddr_in*>(address)->sin_port; }

in_port_t LocalPortOf(int socket) {
  sockaddr_storage storage = {};
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t length = sizeof(storage);
  getsockname(socket, address, &length);
  return PortIn(address);
}

absl::Status CauseOf(int error) {
  return absl::UnknownError(error == EADDRINUSE ? "the port is taken" : std::strerror(error));
}

}  // namespace

absl::StatusOr<std::unique_ptr<ListeningSockets>> ListeningSockets::Open(
    const std::string& address) {
  std::unique_ptr<ListeningSockets> sockets(new ListeningSockets(address));
  absl::string_view place = address;
  absl::Status status;
  if (absl::ConsumePrefix(&place, "unix:")) {
    status = sockets->OpenUnix(std::string(place));
  } else {
    if (absl::ConsumePrefix(&place, "dns:")) absl::ConsumePrefix(&place, "///");
    const size_t colon = place.rfind(':');
    status =
        sockets->OpenTcp(std::string(place.substr(0, colon)), std::string(place.substr(colon + 1)));
  }
  if (status.ok()) return sockets;
  return absl::FailedPreconditionError(
      absl::StrCat("cannot listen on ", address, ": ", status.message()));
}

ListeningSockets::~ListeningSockets() {
  if (!path_.empty() && !LostItsPath()) unlink(path_.c_str());
  for (const int descriptor : descriptors_) close(descriptor);
}

bool ListeningSockets::LostItsPath() const {
  struct stat facts = {};
  return !path_.empty() && (stat(path_.c_str(), &facts) != 0 || facts.st_ino != inode_);
}

absl::Status ListeningSockets::OpenUnix(const std::string& path) {
  sockaddr_un place = {.sun_family = AF_UNIX};
  if (path.size() >= sizeof(place.sun_path)) return CauseOf(ENAMETOOLONG);
  path.copy(place.sun_path, path.size());
  // A server that was killed leaves its socket behind.
  struct stat facts = {};
  if (stat(path.c_str(), &facts) == 0 && S_ISSOCK(facts.st_mode)) unlink(path.c_str());
  if (const int error = ListenAt(reinterpret_cast<sockaddr*>(&place), sizeof(place))) {
    return CauseOf(error == EADDRINUSE ? EEXIST : error);
  }
  if (stat(path.c_str(), &facts) != 0) return CauseOf(errno);
  path_ = path;
  inode_ = facts.st_ino;
  return absl::OkStatus();
}

absl::Status ListeningSockets::OpenTcp(std::string host, const std::string& port) {
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  const bool wildcard = host == "0.0.0.0" || host == "::";
  const addrinfo hints = {.ai_flags = AI_PASSIVE | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* first = nullptr;
  if (const int error =
          getaddrinfo(wildcard ? nullptr : host.c_str(), port.c_str(), &hints, &first)) {
    return absl::UnknownError(gai_strerror(error));
  }
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> found(first, freeaddrinfo);

  int error = 0;
  std::set<std::string> tried;  // A hosts file may give an address twice.
  for (const addrinfo* place = first; place != nullptr; place = place->ai_next) {
    if (!tried.emplace(reinterpret_cast<char*>(place->ai_addr), place->ai_addrlen).second) continue;
    if (!descriptors_.empty()) PortIn(place->ai_addr) = LocalPortOf(descriptors_[0]);
    error = ListenAt(place->ai_addr, place->ai_addrlen);
    // Any other failure may only mean that the machine has no IPv6.
    if (error == EADDRINUSE) return CauseOf(error);
  }
  if (descriptors_.empty()) return CauseOf(error);
  address_.replace(address_.size() - port.size(), port.size(),
                   absl::StrCat(ntohs(LocalPortOf(descriptors_[0]))));
  return absl::OkStatus();
}

int ListeningSockets::ListenAt(const sockaddr* place, socklen_t length) {
  const int descriptor = socket(place->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (descriptor < 0) return errno;
  if (place->sa_family == AF_INET6) SetOption(descriptor, IPPROTO_IPV6, IPV6_V6ONLY, 1);
  if (place->sa_family != AF_UNIX) {
    SetOption(descriptor, SOL_SOCKET, SO_REUSEADDR, 1);
    // Connections inherit these two.
    SetOption(descriptor, IPPROTO_TCP, TCP_NODELAY, 1);
    SetOption(descriptor, IPPROTO_TCP, TCP_USER_TIMEOUT, 60'000);
  }
  if (bind(descriptor, place, length) != 0 || listen(descriptor, SOMAXCONN) != 0) {
    const int error = errno;
    close(descriptor);
    return error;
  }
  descriptors_.push_back(descriptor);
  return 0;
}

}  // namespace steadymatch::server
