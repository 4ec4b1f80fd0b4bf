// The server's certificates: gives them to gRPC, replaces them, and watches their dates.

#ifndef STEADYMATCH_SERVER_FRONT_NETWORK_TLS_H_
#define STEADYMATCH_SERVER_FRONT_NETWORK_TLS_H_

#include <memory>
#include <mutex>
#include <utility>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "grpcpp/security/server_credentials.h"
#include "steadymatch/server/front/network/certificates.h"
#include "steadymatch/server/log.h"
#include "steadymatch/server/options.h"
#include "steadymatch/server/service/metrics.h"

namespace steadymatch::server {

// Thread-safe.
class Tls {
 public:
  Tls(Log log, Metrics& metrics) : log_(std::move(log)), metrics_(metrics) {}

  // For the connections that arrive from now on. After an error the old certificates stay; an
  // expired one never replaces another.
  absl::Status Use(const ServerTlsOptions& options);

  // For one listener, which this must outlive. Use() must have succeeded.
  std::shared_ptr<grpc::ServerCredentials> Credentials();

  // An error while no client can connect. Warns once a day of what is about to expire.
  absl::Status CheckDates();

 private:
  class Fetcher;

  const Log log_;
  Metrics& metrics_;
  std::mutex mutex_;
  ServerTlsOptions options_;
  TlsValidity validity_;
  bool fetched_ = false;  // Whether gRPC has the present options.
  absl::Time next_warning_ = absl::InfinitePast();
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_NETWORK_TLS_H_
