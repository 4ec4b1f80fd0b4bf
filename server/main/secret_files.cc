#include "steadymatch/server/main/secret_files.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::server {
namespace {

using TextsByFlag = std::map<std::string, absl::StatusOr<std::string>>;

constexpr const char* kKeysFlag = "--keys-file";

// The path stays out of the error, in case the secret itself was given in its place.
absl::StatusOr<std::string> ReadFileOf(const char* flag, const std::string& path) {
  std::ifstream file(path);
  if (!file) {
    return absl::InvalidArgumentError(
        absl::StrCat(flag, ": cannot read the file: ", std::strerror(errno)));
  }
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

absl::StatusOr<ServerTlsOptions> TlsIn(const TextsByFlag& texts) {
  ServerTlsOptions tls;
  for (const auto& [flag, pem] :
       {std::pair("--tls-cert", &tls.certificate_chain), std::pair("--tls-key", &tls.private_key),
        std::pair("--tls-client-ca", &tls.client_authorities)}) {
    if (!texts.contains(flag)) continue;
    ASSIGN_OR_RETURN(*pem, texts.at(flag));
    // In the options, empty means that the flag was not given.
    if (pem->empty()) return absl::InvalidArgumentError(absl::StrCat(flag, ": the file is empty"));
  }
  return tls;
}

absl::StatusOr<Access> AccessIn(const TextsByFlag& texts) {
  Access access;
  if (!texts.contains(kKeysFlag)) return access;
  ASSIGN_OR_RETURN(const std::string text, texts.at(kKeysFlag));
  if (const absl::Status keys = access.RequireKeys(text); !keys.ok()) {
    return absl::InvalidArgumentError(absl::StrCat(kKeysFlag, ": ", keys.message()));
  }
  return access;
}

absl::Status ReloadTls(const TextsByFlag& texts, Server& server) {
  ASSIGN_OR_RETURN(const ServerTlsOptions tls, TlsIn(texts));
  return server.ReplaceTls(tls);
}

absl::Status ReloadKeys(const TextsByFlag& texts, Server& server) {
  ASSIGN_OR_RETURN(Access access, AccessIn(texts));
  server.ReplaceAccess(std::move(access));
  return absl::OkStatus();
}

void LogReload(const std::string& what, const absl::Status& status, const Log& log) {
  if (status.ok()) {
    log.Write(LogLevel::kInfo, "reloaded the " + what);
  } else {
    log.Write(LogLevel::kError, "kept the old " + what, {{"error", std::string(status.message())}});
  }
}

}  // namespace

absl::Status SecretFiles::ReadInto(ServerOptions& options) {
  const bool wants_tls = !(flags_.tls_cert + flags_.tls_key + flags_.tls_client_ca).empty();
  if (wants_tls && (flags_.tls_cert.empty() || flags_.tls_key.empty())) {
    return absl::InvalidArgumentError("TLS needs both --tls-cert and --tls-key");
  }
  last_seen_ = ReadAll({});
  last_tried_ = last_seen_;
  ASSIGN_OR_RETURN(options.tls, TlsIn(last_seen_));
  ASSIGN_OR_RETURN(options.access, AccessIn(last_seen_));
  return absl::OkStatus();
}

void SecretFiles::Reload(Server& server) {
  const Texts texts = ReadAll(last_seen_);
  if (std::exchange(last_seen_, texts) != texts) return;
  bool tls_changed = false;
  bool keys_changed = false;
  for (const auto& [flag, text] : texts) {
    if (text == last_tried_.at(flag)) continue;
    keys_changed |= flag == kKeysFlag;
    tls_changed |= flag != kKeysFlag;
  }
  last_tried_ = texts;
  if (tls_changed) LogReload("certificates", ReloadTls(texts, server), flags_.server.log);
  if (keys_changed) LogReload("keys", ReloadKeys(texts, server), flags_.server.log);
}

SecretFiles::Texts SecretFiles::ReadAll(const Texts& earlier) const {
  Texts texts;
  for (const auto& [flag, path] :
       {std::pair("--tls-cert", flags_.tls_cert), std::pair("--tls-key", flags_.tls_key),
        std::pair("--tls-client-ca", flags_.tls_client_ca),
        std::pair(kKeysFlag, flags_.keys_file)}) {
    if (path.empty()) continue;
    std::error_code ignored;
    const bool was_drained = earlier.contains(flag) && std::filesystem::is_other(path, ignored);
    texts.emplace(flag, was_drained ? earlier.at(flag) : ReadFileOf(flag, path));
  }
  return texts;
}

}  // namespace steadymatch::server
