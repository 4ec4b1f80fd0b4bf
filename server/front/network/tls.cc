#include "steadymatch/server/front/network/tls.h"

#include <string>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "grpc/grpc.h"
#include "grpc/grpc_security.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::server {
namespace {

constexpr absl::Duration kNoticeOfExpiry = absl::Hours(30 * 24);

std::string UtcText(absl::Time time) {
  return absl::FormatTime("%Y-%m-%dT%H:%M:%SZ", time, absl::UTCTimeZone());
}

absl::Status CheckValidNow(const char* flag, const Validity& validity, absl::Time now) {
  if (now >= validity.begin && now <= validity.end) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat(flag, ": the certificate ",
                   now > validity.end ? "expired at " + UtcText(validity.end)
                                      : "is not valid before " + UtcText(validity.begin)));
}

}  // namespace

// Credentials that ask for new certificates before each handshake. Only gRPC's C API offers that;
// its file watcher would take a certificate without the matching key, and fail every handshake.
class Tls::Fetcher : public grpc::ServerCredentials {
 public:
  Fetcher(Tls& tls, bool mutual)
      : credentials_(grpc_ssl_server_credentials_create_with_options(
            grpc_ssl_server_credentials_create_options_using_config_fetcher(
                // A client without a certificate may connect, to ask for health. The gate refuses
                // it all else.
                mutual ? GRPC_SSL_REQUEST_CLIENT_CERTIFICATE_AND_VERIFY
                       : GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE,
                Fetch, &tls))) {}
  ~Fetcher() override { grpc_server_credentials_release(credentials_); }

  void SetAuthMetadataProcessor(const std::shared_ptr<grpc::AuthMetadataProcessor>&) override {}

 private:
  int AddPortToServer(const std::string& address, grpc_server* server) override {
    return grpc_server_add_http2_port(server, address.c_str(), credentials_);
  }

  static grpc_ssl_certificate_config_reload_status Fetch(
      void* owner, grpc_ssl_server_certificate_config** config) {
    Tls& tls = *static_cast<Tls*>(owner);
    const std::lock_guard lock(tls.mutex_);
    if (std::exchange(tls.fetched_, true)) return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
    const ServerTlsOptions& options = tls.options_;
    const grpc_ssl_pem_key_cert_pair pair = {options.private_key.c_str(),
                                             options.certificate_chain.c_str()};
    // gRPC insists on some authority here, even where it asks no client for a certificate.
    const std::string& authorities =
        options.client_authorities.empty() ? options.certificate_chain : options.client_authorities;
    *config = grpc_ssl_server_certificate_config_create(authorities.c_str(), &pair, 1);
    return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
  }

  grpc_server_credentials* const credentials_;
};

absl::Status Tls::Use(const ServerTlsOptions& options) {
  ASSIGN_OR_RETURN(const TlsValidity validity, InspectTls(options));
  const auto export_expiry = [&](const char* file, const Validity& of_file) {
    metrics_.tls_expiry.Add({{"file", file}})
        .Set(static_cast<double>(absl::ToUnixSeconds(of_file.end)));
  };
  const std::lock_guard lock(mutex_);
  const bool replacing = !options_.certificate_chain.empty();
  if (const absl::Time now = absl::Now(); replacing && now > validity.certificate.end) {
    return CheckValidNow("--tls-cert", validity.certificate, now);
  }
  options_ = options;
  validity_ = validity;
  fetched_ = false;
  next_warning_ = absl::InfinitePast();
  export_expiry("tls-cert", validity.chain);
  if (validity.client_authorities) export_expiry("tls-client-ca", *validity.client_authorities);
  return absl::OkStatus();
}

std::shared_ptr<grpc::ServerCredentials> Tls::Credentials() {
  const std::lock_guard lock(mutex_);
  return std::make_shared<Fetcher>(*this, !options_.client_authorities.empty());
}

absl::Status Tls::CheckDates() {
  const absl::Time now = absl::Now();
  const std::lock_guard lock(mutex_);
  RETURN_IF_ERROR(CheckValidNow("--tls-cert", validity_.certificate, now));
  if (validity_.client_authorities) {
    RETURN_IF_ERROR(CheckValidNow("--tls-client-ca", *validity_.client_authorities, now));
  }
  if (now < next_warning_) return absl::OkStatus();
  const auto warn_if_ending = [&](const char* flag, const Validity& validity) {
    if (validity.end - now > kNoticeOfExpiry) return;
    next_warning_ = now + absl::Hours(24);
    log_.Write(LogLevel::kWarning, "a certificate needs renewing",
               {{"file", flag}, {"expires", UtcText(validity.end)}});
  };
  warn_if_ending("--tls-cert", validity_.chain);
  if (validity_.client_authorities)
    warn_if_ending("--tls-client-ca", *validity_.client_authorities);
  return absl::OkStatus();
}

}  // namespace steadymatch::server
