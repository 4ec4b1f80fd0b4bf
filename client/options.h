// How a Client reaches its servers, and what one call may override.

#ifndef STEADYMATCH_CLIENT_OPTIONS_H_
#define STEADYMATCH_CLIENT_OPTIONS_H_

#include <functional>
#include <limits>
#include <optional>
#include <stop_token>
#include <string>

#include "absl/time/time.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::client {

// Certificates and keys are PEM text, not paths.
struct TlsOptions {
  // The authorities that may vouch for the server. Empty: the system's.
  std::string ca;
  // For mutual TLS, both of these.
  std::string certificate;
  std::string private_key;
  // The name in the server's certificate, where that is not the host in its address.
  std::string server_name;
};

struct ClientOptions {
  // Without it, calls travel in clear.
  std::optional<TlsOptions> tls;
  // A bearer key. It is sent only over TLS, to loopback, or to a Unix socket.
  std::string key;
  // Send the key in clear to any address, as where a service mesh encrypts the traffic.
  bool allow_cleartext_key = false;

  // The deadline of each call, retries included.
  absl::Duration timeout = absl::Minutes(30);
  // How long after its first failure a call is still retried, while the servers are unavailable or
  // overloaded. Zero: each address is tried once.
  absl::Duration retry_window = absl::Seconds(30);
  // Shortens `retry_window` until the client has reached a server for the first time, so that a
  // wrong address fails soon.
  absl::Duration connect_window = absl::Seconds(3);
  // The largest request or response. The default is all that Protobuf allows.
  int max_message_bytes = std::numeric_limits<int>::max();
};

struct CallOptions {
  // Takes the place of ClientOptions::timeout.
  std::optional<absl::Duration> timeout;
  // A stop request ends the call with CANCELLED, on the server too.
  std::stop_token stop;
  // Called on the calling thread, a few times a second, once the call has run for a moment.
  std::function<void(const v1::Progress&)> on_progress;
};

}  // namespace steadymatch::client

#endif  // STEADYMATCH_CLIENT_OPTIONS_H_
