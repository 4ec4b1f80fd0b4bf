#include "steadymatch/server/front/network/connections.h"

#include <linux/tcp.h>
#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include <array>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace steadymatch::server {
namespace {

ino_t InodeOf(int descriptor) {
  struct stat facts = {};
  return fstat(descriptor, &facts) == 0 ? facts.st_ino : 0;
}

// HOST:PORT, without brackets or an IPv6 zone.
std::string PeerKey(const std::string& host, const std::string& port) {
  return absl::StrCat(host.substr(0, host.find('%')), ":", port);
}

std::string PeerKeyOfSocket(int descriptor) {
  sockaddr_storage storage = {};
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t length = sizeof(storage);
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  if (getpeername(descriptor, address, &length) != 0 || storage.ss_family == AF_UNIX ||
      getnameinfo(address, length, host.data(), host.size(), port.data(), port.size(),
                  NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
    return absl::StrCat("descriptor ", descriptor);
  }
  return PeerKey(host.data(), port.data());
}

// From "ipv4:10.0.0.1:4711" or "ipv6:%5B::1%5D:4711".
std::string PeerKeyOfName(const std::string& peer) {
  const size_t host = peer.find(':') + 1;
  const size_t port = peer.rfind(':') + 1;
  if (host == port) return "";
  return PeerKey(absl::StrReplaceAll(peer.substr(host, port - host - 1),
                                     {{"%5B", ""}, {"%5D", ""}, {"[", ""}, {"]", ""}}),
                 peer.substr(port));
}

}  // namespace

bool Connections::Socket::IsOpen() const { return InodeOf(descriptor) == inode; }

std::optional<int64_t> Connections::Socket::BytesReceived() const {
  tcp_info facts = {};
  socklen_t length = sizeof(facts);
  if (getsockopt(descriptor, IPPROTO_TCP, TCP_INFO, &facts, &length) != 0 || !IsOpen()) {
    return std::nullopt;
  }
  return facts.tcpi_bytes_received;
}

void Connections::Add(int descriptor) {
  const std::string peer = PeerKeyOfSocket(descriptor);
  const Socket socket = {descriptor, InodeOf(descriptor)};
  const std::lock_guard lock(mutex_);
  by_peer_[peer] = socket;
}

void Connections::ForgetClosed() {
  const std::lock_guard lock(mutex_);
  std::erase_if(by_peer_, [](const auto& known) { return !known.second.IsOpen(); });
}

int Connections::count() const {
  const std::lock_guard lock(mutex_);
  return static_cast<int>(by_peer_.size());
}

void Connections::BeginUpload(const std::string& peer) {
  const std::string key = PeerKeyOfName(peer);
  const std::lock_guard lock(mutex_);
  if (const auto found = by_peer_.find(key); found != by_peer_.end()) ++found->second.uploads;
}

void Connections::EndUpload(const std::string& peer) {
  const std::string key = PeerKeyOfName(peer);
  const std::lock_guard lock(mutex_);
  const auto found = by_peer_.find(key);
  // The connection may have closed, and another have come from the same port.
  if (found == by_peer_.end() || found->second.uploads == 0) return;
  Socket& socket = found->second;
  if (--socket.uploads == 0) socket.received_after_upload = socket.BytesReceived().value_or(0);
}

std::optional<Connections::Traffic> Connections::TrafficFrom(const std::string& peer) const {
  const std::string key = PeerKeyOfName(peer);
  const std::lock_guard lock(mutex_);
  const auto found = by_peer_.find(key);
  if (found == by_peer_.end()) return std::nullopt;
  const Socket& socket = found->second;
  const std::optional<int64_t> received = socket.BytesReceived();
  if (!received.has_value()) return std::nullopt;
  return Traffic{*received, socket.uploads > 0 ? *received : socket.received_after_upload};
}

}  // namespace steadymatch::server
