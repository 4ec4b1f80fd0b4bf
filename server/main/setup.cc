#include "steadymatch/server/main/setup.h"

#include <openssl/ssl.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>
#include <memory>
#include <sstream>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/store/postgres.h"
#include "steadymatch/server/store/sqlite.h"

namespace steadymatch::server {
namespace {

absl::Status FlagError(const char* flag, absl::string_view cause) {
  return absl::InvalidArgumentError(absl::StrCat(flag, ": ", cause));
}

// The path stays out of the error, in case the secret itself was given in its place.
absl::StatusOr<std::string> ReadFileOf(const char* flag, const std::string& path) {
  std::ifstream file(path);
  if (!file) return FlagError(flag, absl::StrCat("cannot read the file: ", std::strerror(errno)));
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

// gRPC would take a missing port for 443, and one above 65535 modulo 65536.
absl::Status CheckAddress(const char* flag, const std::string& address) {
  if (address.starts_with("unix:")) return absl::OkStatus();
  const size_t colon = address.rfind(':');
  uint32_t port = 0;
  if (colon == std::string::npos || colon == 0 ||
      !absl::SimpleAtoi(address.substr(colon + 1), &port) || port > 65535) {
    return FlagError(flag, absl::StrCat("'", address, "' is not of the form HOST:PORT"));
  }
  return absl::OkStatus();
}

// gRPC would only fail to listen, or fail each handshake.
absl::Status CheckTlsFiles(const Flags& flags) {
  const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> tls(SSL_CTX_new(TLS_server_method()),
                                                              SSL_CTX_free);
  SSL_CTX_set_default_passwd_cb(tls.get(), [](char*, int, int, void*) { return 0; });
  if (SSL_CTX_use_certificate_chain_file(tls.get(), flags.tls_cert.c_str()) != 1) {
    return FlagError("--tls-cert", "the file holds no usable PEM certificate");
  }
  if (SSL_CTX_use_PrivateKey_file(tls.get(), flags.tls_key.c_str(), SSL_FILETYPE_PEM) != 1 ||
      SSL_CTX_check_private_key(tls.get()) != 1) {
    return FlagError("--tls-key", "the file is not the unencrypted PEM key of --tls-cert");
  }
  if (!flags.tls_client_ca.empty() &&
      SSL_CTX_load_verify_file(tls.get(), flags.tls_client_ca.c_str()) != 1) {
    return FlagError("--tls-client-ca", "the file holds no PEM certificate");
  }
  return absl::OkStatus();
}

absl::StatusOr<TlsOptions> TlsFrom(const Flags& flags) {
  TlsOptions tls;
  if (flags.tls_cert.empty() && flags.tls_key.empty() && flags.tls_client_ca.empty()) return tls;
  if (flags.tls_cert.empty() || flags.tls_key.empty()) {
    return absl::InvalidArgumentError("TLS needs both --tls-cert and --tls-key");
  }
  ASSIGN_OR_RETURN(tls.certificate_chain, ReadFileOf("--tls-cert", flags.tls_cert));
  ASSIGN_OR_RETURN(tls.private_key, ReadFileOf("--tls-key", flags.tls_key));
  if (!flags.tls_client_ca.empty()) {
    ASSIGN_OR_RETURN(tls.client_authorities, ReadFileOf("--tls-client-ca", flags.tls_client_ca));
  }
  RETURN_IF_ERROR(CheckTlsFiles(flags));
  return tls;
}

}  // namespace

absl::StatusOr<ServerOptions> OptionsFrom(const Flags& flags) {
  ServerOptions options = flags.server;
  if (std::isnan(options.limits.cost)) return FlagError("--max-cost", "is not a number");
  RETURN_IF_ERROR(CheckAddress("--listen", options.listen));
  if (!options.health_listen.empty()) {
    RETURN_IF_ERROR(CheckAddress("--health-listen", options.health_listen));
  }
  if (!flags.metrics_listen.empty()) {
    RETURN_IF_ERROR(CheckAddress("--metrics-listen", flags.metrics_listen));
  }
  ASSIGN_OR_RETURN(options.tls, TlsFrom(flags));
  if (!flags.keys_file.empty()) {
    ASSIGN_OR_RETURN(const std::string text, ReadFileOf("--keys-file", flags.keys_file));
    if (const absl::Status keys = options.access.RequireKeys(text); !keys.ok()) {
      return FlagError("--keys-file", keys.message());
    }
  }
  return options;
}

absl::StatusOr<Backend> BackendFrom(const Flags& flags) {
  const std::string& database = flags.database;
  if (IsPostgresUrl(database)) return PostgresBackend(database, flags.database_options);
  // A mistyped URL must not become the name of a file, password and all.
  if (database.empty() || absl::StrContains(database, "://") ||
      absl::StrContains(database, "password=") || database.starts_with("postgres:") ||
      database.starts_with("postgresql:") || database.starts_with("host=")) {
    return FlagError("--database", "give the path of an SQLite file, or a postgresql:// URL");
  }
  return SqliteBackend(database, flags.database_options);
}

}  // namespace steadymatch::server
