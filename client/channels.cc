#include "steadymatch/client/channels.h"

#include <arpa/inet.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <grpcpp/support/channel_arguments.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"

namespace steadymatch::client {
namespace {

bool IsUnixSocket(absl::string_view target) {
  return absl::StartsWith(target, "unix:") || absl::StartsWith(target, "unix-abstract:");
}

bool IsGrpcTarget(absl::string_view address) {
  return IsUnixSocket(address) || absl::StartsWith(address, "dns:") ||
         absl::StartsWith(address, "ipv4:") || absl::StartsWith(address, "ipv6:") ||
         absl::StartsWith(address, "xds:");
}

bool IsHostAndPort(absl::string_view entry) {
  const size_t colon = entry.rfind(':');
  int port = 0;
  return colon != absl::string_view::npos && colon > 0 &&
         entry.find_first_of("/ \t") == absl::string_view::npos &&
         absl::SimpleAtoi(entry.substr(colon + 1), &port) && port > 0 && port <= 65535;
}

bool IsLoopback(absl::string_view host_and_port) {
  absl::string_view host = host_and_port.substr(0, host_and_port.rfind(':'));
  if (absl::ConsumePrefix(&host, "[") && absl::ConsumeSuffix(&host, "]")) {
    in6_addr ip{};
    return inet_pton(AF_INET6, std::string(host).c_str(), &ip) == 1 && IN6_IS_ADDR_LOOPBACK(&ip);
  }
  in_addr ip{};
  if (inet_pton(AF_INET, std::string(host).c_str(), &ip) == 1) return ntohl(ip.s_addr) >> 24 == 127;
  return absl::EqualsIgnoreCase(host, "localhost");
}

absl::StatusOr<std::vector<std::string>> SplitTargets(const std::string& address) {
  if (IsGrpcTarget(address)) return std::vector{address};
  std::vector<std::string> targets;
  for (absl::string_view entry : absl::StrSplit(address, ',')) {
    entry = absl::StripAsciiWhitespace(entry);
    if (!IsHostAndPort(entry)) {
      return absl::InvalidArgumentError(
          absl::StrCat("the server address \"", entry, "\" is not of the form HOST:PORT"));
    }
    targets.push_back(absl::StrCat("dns:///", entry));
  }
  return targets;
}

absl::StatusOr<std::shared_ptr<grpc::ChannelCredentials>> CredentialsFor(
    const std::optional<TlsOptions>& tls) {
  if (!tls) return grpc::InsecureChannelCredentials();
  if (tls->certificate.empty() != tls->private_key.empty()) {
    return absl::InvalidArgumentError("mutual TLS needs both a certificate and its private key");
  }
  // gRPC would report these only as a channel that cannot be made.
  for (const auto& [text, what] :
       {std::pair{&tls->ca, "authority"}, std::pair{&tls->certificate, "certificate"},
        std::pair{&tls->private_key, "private key"}}) {
    if (!text->empty() && !absl::StrContains(*text, "-----BEGIN ")) {
      return absl::InvalidArgumentError(absl::StrCat("the TLS ", what, " is not in PEM form"));
    }
  }
  return grpc::SslCredentials({tls->ca, tls->private_key, tls->certificate});
}

grpc::ChannelArguments ArgumentsFor(const std::string& target, const ClientOptions& options) {
  grpc::ChannelArguments arguments;
  arguments.SetLoadBalancingPolicyName("round_robin");
  arguments.SetMaxReceiveMessageSize(options.max_message_bytes);
  arguments.SetMaxSendMessageSize(options.max_message_bytes);
  // gRPC's own retries stop at 256 KiB and cannot tell overload from a limit; Transport does both.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  // By default a restarted replica may go unnoticed for two minutes, and a moved one for 30 s.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 2'000);
  arguments.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 2'000);
  // Despite its name, this is how long one attempt to connect may take.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 5'000);
  // Notices a replica that vanished during a long call without closing its connection.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // Otherwise a new client inherits the backoff of an older one.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  // A proxy from the environment would carry local traffic, and its key, off the machine.
  if (IsLocalTarget(target)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  if (options.tls && !options.tls->server_name.empty()) {
    arguments.SetSslTargetNameOverride(options.tls->server_name);
  }
  return arguments;
}

}  // namespace

bool IsLocalTarget(absl::string_view target) {
  if (IsUnixSocket(target)) return true;
  for (const char* scheme : {"dns:///", "dns:", "ipv4:", "ipv6:"}) {
    if (absl::ConsumePrefix(&target, scheme)) break;
  }
  const std::vector<absl::string_view> entries = absl::StrSplit(target, ',');
  return std::ranges::all_of(entries, IsLoopback);
}

absl::StatusOr<std::vector<std::shared_ptr<grpc::Channel>>> OpenChannels(
    const std::string& address, const ClientOptions& options) {
  const auto targets = SplitTargets(address);
  if (!targets.ok()) return targets.status();
  if (!options.key.empty() && !options.tls && !options.allow_cleartext_key &&
      !std::ranges::all_of(*targets, IsLocalTarget)) {
    return absl::FailedPreconditionError(absl::StrCat("the key would travel in clear to ", address,
                                                      "; use TLS, or allow a cleartext key"));
  }
  const auto credentials = CredentialsFor(options.tls);
  if (!credentials.ok()) return credentials.status();

  std::vector<std::shared_ptr<grpc::Channel>> channels;
  for (const std::string& target : *targets) {
    channels.push_back(
        grpc::CreateCustomChannel(target, *credentials, ArgumentsFor(target, options)));
  }
  return channels;
}

}  // namespace steadymatch::client
