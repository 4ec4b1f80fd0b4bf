#include "steadymatch/server/front/network/acceptor.h"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <new>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/resources.h"

namespace steadymatch::server {
namespace {

constexpr std::chrono::milliseconds kAcceptorPause{50};

}  // namespace

Acceptor::Acceptor(std::unique_ptr<ListeningSockets> sockets, Options options,
                   Connections& connections, Metrics& metrics)
    : sockets_(std::move(sockets)),
      options_(std::move(options)),
      connections_(connections),
      metrics_(metrics),
      thread_([this](const std::stop_token& stop) {
        const absl::Status loss = Run(stop);
        if (loss.ok()) return;
        options_.on_loss(absl::InternalError(
            absl::StrCat("no longer listening on ", sockets_->address(), ": ", loss.message())));
      }) {}

absl::Status Acceptor::Run(const std::stop_token& stop) {
  std::vector<pollfd> listeners;
  for (const int descriptor : sockets_->descriptors()) listeners.push_back({descriptor, POLLIN});
  while (!stop.stop_requested()) {
    try {
      if (sockets_->LostItsPath()) return absl::InternalError("the file was removed or replaced");
      if (since_count_.seconds() > 1) Recount();
      if (poll(listeners.data(), listeners.size(), kAcceptorPause.count()) <= 0) continue;
      for (const pollfd& listener : listeners) {
        if (listener.revents != 0) RETURN_IF_ERROR(AcceptFrom(listener.fd));
      }
    } catch (const std::bad_alloc&) {
      std::this_thread::sleep_for(kAcceptorPause);  // A call took the memory, and will free it.
    }
  }
  return absl::OkStatus();
}

absl::Status Acceptor::AcceptFrom(int listener) {
  const int connection = accept4(listener, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC);
  if (connection < 0) {
    const int error = errno;
    if (error == EBADF || error == EINVAL || error == ENOTSOCK) {
      return absl::InternalError(std::strerror(error));
    }
    if (error == EMFILE || error == ENFILE || error == ENOBUFS || error == ENOMEM) {
      Complain(std::strerror(error));
      std::this_thread::sleep_for(kAcceptorPause);
    }
    return absl::OkStatus();  // Any other error concerns that one connection.
  }
  if (!HasRoom()) {
    close(connection);
    metrics_.refused_connections.Increment();
    Complain(absl::StrCat(connections_.count(),
                          " are open (--max-connections, and the limit on open files)"));
    return absl::OkStatus();
  }
  connections_.Add(connection);
  options_.hand_over(connection);
  return absl::OkStatus();
}

bool Acceptor::HasRoom() {
  constexpr int64_t kDescriptorsOfAnIdleServer = 32;
  const auto shared = static_cast<double>(DescriptorLimit() - kDescriptorsOfAnIdleServer);
  const double most =
      std::clamp<double>(options_.share_of_descriptors * shared, 1, options_.max_connections);
  // Counting takes a system call for each connection, so a flood must not set the pace.
  if (connections_.count() >= most && since_count_.seconds() > 1e-5 * most) Recount();
  return connections_.count() < most;
}

void Acceptor::Recount() {
  connections_.ForgetClosed();
  since_count_ = Stopwatch();
  const int count = connections_.count();
  metrics_.connections.Increment(count - reported_count_);
  reported_count_ = count;
}

void Acceptor::Complain(const std::string& cause) {
  if (since_complaint_.has_value() && since_complaint_->seconds() < 10) return;
  since_complaint_ = Stopwatch();
  options_.log.Write(LogLevel::kWarning, "turning connections away",
                     {{"address", sockets_->address()}, {"error", cause}});
}

}  // namespace steadymatch::server
