#include "steadymatch/server/front/calls/access.h"

#include <arpa/inet.h>
#include <netinet/in.h>
#include <openssl/crypto.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "steadymatch/core/base/sha256.h"

namespace steadymatch::server {

absl::Status Caller::Require(Privilege needed) const {
  if (privilege >= needed) return absl::OkStatus();
  return absl::PermissionDeniedError(
      "this key may only read and compute; storing and deleting need the writer role");
}

absl::Status Access::RequireKeys(const std::string& keys_file_text) {
  constexpr size_t kShortestKey = 16;
  int number = 0;
  for (const absl::string_view line : absl::StrSplit(keys_file_text, '\n')) {
    ++number;
    const auto fault = [&](const char* cause) {
      return absl::InvalidArgumentError(absl::StrCat("line ", number, ": ", cause));
    };
    const std::vector<std::string> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t\r"), absl::SkipEmpty());
    if (words.empty() || words[0].starts_with('#')) continue;
    if (words.size() < 2 || words.size() > 3 || (words[0] != "reader" && words[0] != "writer")) {
      return fault("expected 'reader KEY [NAME]' or 'writer KEY [NAME]'");
    }
    if (words[1].size() < kShortestKey || !std::ranges::all_of(words[1], absl::ascii_isgraph)) {
      return fault(
          "a key needs at least 16 printable ASCII characters; try 'openssl rand -hex 32'");
    }
    const std::string digest = Digest(words[1]);
    if (std::ranges::count(keys_, digest, &Key::digest) > 0) return fault("the key is repeated");
    keys_.push_back({digest,
                     {words.size() == 3 ? words[2] : absl::StrCat("key-on-line-", number),
                      words[0] == "writer" ? Privilege::kWriter : Privilege::kReader}});
  }
  return keys_.empty() ? absl::InvalidArgumentError("there is no key") : absl::OkStatus();
}

absl::StatusOr<Caller> Access::Identify(const Credentials& credentials) const {
  if (needs_certificate_ && !credentials.has_certificate) {
    return absl::UnauthenticatedError("this server needs a client certificate");
  }
  if (keys_.empty()) return Caller{credentials.certificate_name, Privilege::kWriter};

  constexpr absl::string_view kScheme = "Bearer ";
  if (!absl::StartsWithIgnoreCase(credentials.authorization, kScheme)) {
    return absl::UnauthenticatedError(
        "this server needs a key, sent as the metadata 'authorization: Bearer KEY'");
  }
  // Digests are of one length, and every key is tried, so the time taken gives nothing away.
  const std::string digest = Digest(absl::StripAsciiWhitespace(
      absl::string_view(credentials.authorization).substr(kScheme.size())));
  const Key* match = nullptr;
  for (const Key& key : keys_) {
    if (CRYPTO_memcmp(key.digest.data(), digest.data(), digest.size()) == 0) match = &key;
  }
  if (match == nullptr) return absl::UnauthenticatedError("the key is not known to this server");
  return match->holder;
}

bool IsLoopback(const std::string& address) {
  if (address.starts_with("unix:")) return true;
  const std::string host = address.substr(0, address.rfind(':'));
  if (host == "localhost") return true;
  if (in_addr v4 = {}; inet_pton(AF_INET, host.c_str(), &v4) == 1) {
    return ntohl(v4.s_addr) >> 24 == 127;
  }
  in6_addr v6 = {};
  return host.starts_with('[') && host.ends_with(']') &&
         inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(), &v6) == 1 &&
         IN6_IS_ADDR_LOOPBACK(&v6);
}

absl::Status CheckExposure(const std::string& address, const Access& access,
                           bool behind_auth_proxy) {
  if (IsLoopback(address) || !access.open() || behind_auth_proxy) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat("refusing to listen on ", address,
                   " without authentication: give --keys-file or "
                   "--tls-client-ca, or --behind-auth-proxy if a proxy checks every caller"));
}

}  // namespace steadymatch::server
