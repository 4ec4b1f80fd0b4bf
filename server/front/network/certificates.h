// What the PEM texts of a TLS set-up hold, and for how long.

#ifndef STEADYMATCH_SERVER_FRONT_NETWORK_CERTIFICATES_H_
#define STEADYMATCH_SERVER_FRONT_NETWORK_CERTIFICATES_H_

#include <optional>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "steadymatch/server/options.h"

namespace steadymatch::server {

struct Validity {
  absl::Time begin;
  absl::Time end;
};

struct TlsValidity {
  Validity certificate;
  // Of the chain's certificates, the one that expires first. That need not stop clients, which may
  // know another path to their authority.
  Validity chain;
  // Of the clients' authorities, the one that expires last.
  std::optional<Validity> client_authorities;
};

// INVALID_ARGUMENT, naming the flag, for texts with which gRPC would fail each handshake.
absl::StatusOr<TlsValidity> InspectTls(const ServerTlsOptions& tls);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_NETWORK_CERTIFICATES_H_
