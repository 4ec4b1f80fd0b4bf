// How a server is set up.

#ifndef STEADYMATCH_SERVER_OPTIONS_H_
#define STEADYMATCH_SERVER_OPTIONS_H_

#include <cstdint>
#include <string>

#include "steadymatch/server/front/calls/access.h"
#include "steadymatch/server/log.h"
#include "steadymatch/server/service/limits.h"

namespace steadymatch::server {

// In PEM. Without a certificate there is no TLS.
struct ServerTlsOptions {
  std::string certificate_chain;
  std::string private_key;
  std::string client_authorities;
};

struct ServerOptions {
  // gRPC addresses; an empty one is not opened. The second serves health alone, without TLS.
  std::string listen;
  std::string health_listen;
  ServerTlsOptions tls;
  Access access;
  bool behind_auth_proxy = false;

  Limits limits;
  int64_t cache_bytes = int64_t{1} << 30;
  int threads = 1;  // For each computing call.
  int concurrent_solves = 2;
  int queued_solves = 64;
  int max_connections = 10'000;

  Log log;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_OPTIONS_H_
