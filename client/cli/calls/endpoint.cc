#include "steadymatch/client/cli/calls/endpoint.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

// Leaves `text` empty if no file was named.
absl::Status ReadSecret(const std::string& path, std::string& text) {
  if (path.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(text, formats::ReadFile(path));
  absl::StripAsciiWhitespace(&text);
  return text.empty() ? absl::InvalidArgumentError(path + " is empty") : absl::OkStatus();
}

}  // namespace

void ServerFlags::AddTo(CLI::App& app) {
  // The client's certificate is not --tls-cert: in a server's container, STEADYMATCH_TLS_CERT holds
  // the server's own.
  for (CLI::Option* option : {
           AddTextFlag(app, "--server", address_, "HOST:PORT, or several with commas between")
               ->type_name("ADDRESS"),
           app.add_flag("--tls", tls_, "Use TLS; each --tls-... flag implies this"),
           AddFileFlag(app, "--tls-ca", ca_file_, "Trust these authorities, not the system's"),
           AddFileFlag(app, "--tls-client-cert", certificate_file_, "Certificate for mutual TLS"),
           AddFileFlag(app, "--tls-client-key", private_key_file_, "Its private key"),
           AddTextFlag(app, "--tls-server-name", server_name_,
                       "The name in the server's certificate, if not its host")
               ->type_name("NAME"),
           AddFileFlag(app, "--key-file", key_file_,
                       "Holds the bearer key; or put the key in STEADYMATCH_KEY"),
           app.add_flag("--allow-cleartext-key", allow_cleartext_key_,
                        "Send the key without TLS, even beyond this machine"),
           AddNumberFlag(app, "--timeout", timeout_seconds_, "Give up on a call after this long")
               ->type_name("SECONDS"),
       }) {
    std::string variable = "STEADYMATCH_" + absl::AsciiStrToUpper(option->get_single_name());
    std::ranges::replace(variable, '-', '_');
    option->envname(variable)->group("Server (each also as a variable: STEADYMATCH_TLS_CA, ...)");
  }
}

absl::StatusOr<Endpoint> ServerFlags::ConnectOrEmbed() const {
  if (has_address()) return Connect();
  ASSIGN_OR_RETURN(auto embedded, server::EmbeddedServer::Start());
  ASSIGN_OR_RETURN(
      client::Client client,
      client::Client::FromChannel(embedded->channel(), {.timeout = absl::InfiniteDuration(),
                                                        .retry_window = absl::ZeroDuration()}));
  return Endpoint{std::move(embedded), std::move(client), EveryCall()};
}

absl::StatusOr<Endpoint> ServerFlags::Connect() const {
  if (has_address()) return ConnectOr(address_);
  return absl::InvalidArgumentError(
      "stored markets and matchings live on a server; give --server HOST:PORT or set "
      "STEADYMATCH_SERVER");
}

absl::StatusOr<Endpoint> ServerFlags::ConnectOr(const std::string& default_address) const {
  ASSIGN_OR_RETURN(const client::ClientOptions options, ReadOptions());
  absl::StatusOr<client::Client> client =
      client::Client::Connect(has_address() ? address_ : default_address, options);
  if (absl::IsFailedPrecondition(client.status())) {
    return absl::FailedPreconditionError(
        absl::StrCat(client.status().message(), " (--tls, --allow-cleartext-key)"));
  }
  RETURN_IF_ERROR(client.status());
  return Endpoint{nullptr, *std::move(client), EveryCall()};
}

absl::StatusOr<client::ClientOptions> ServerFlags::ReadOptions() const {
  client::ClientOptions options{.allow_cleartext_key = allow_cleartext_key_,
                                .connect_window = absl::Seconds(1)};
  if (const char* key = std::getenv("STEADYMATCH_KEY"); key != nullptr) {
    options.key = std::string(absl::StripAsciiWhitespace(key));
  }
  RETURN_IF_ERROR(ReadSecret(key_file_, options.key));
  if (tls_ || !(ca_file_ + certificate_file_ + private_key_file_ + server_name_).empty()) {
    client::TlsOptions tls{.server_name = server_name_};
    RETURN_IF_ERROR(ReadSecret(ca_file_, tls.ca));
    RETURN_IF_ERROR(ReadSecret(certificate_file_, tls.certificate));
    RETURN_IF_ERROR(ReadSecret(private_key_file_, tls.private_key));
    options.tls = std::move(tls);
  }
  return options;
}

client::CallOptions ServerFlags::EveryCall() const {
  client::CallOptions call{.on_progress = ProgressLine()};
  if (timeout_seconds_) call.timeout = absl::Seconds(*timeout_seconds_);
  return call;
}

}  // namespace steadymatch::cli
