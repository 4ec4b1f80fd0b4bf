// Where a command's calls go: to --server, or else to the same service in this process.

#ifndef STEADYMATCH_CLIENT_CLI_CALLS_ENDPOINT_H_
#define STEADYMATCH_CLIENT_CLI_CALLS_ENDPOINT_H_

#include <CLI/CLI.hpp>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "steadymatch/client/client.h"
#include "steadymatch/server/embedded.h"

namespace steadymatch::cli {

struct Endpoint {
  // Null with --server.
  std::unique_ptr<server::EmbeddedServer> embedded;
  client::Client client;
  // For every call: shows its progress.
  client::CallOptions call;
};

class ServerFlags {
 public:
  void AddTo(CLI::App& app);

  bool has_address() const { return !address_.empty(); }

  absl::StatusOr<Endpoint> ConnectOrEmbed() const;
  // For work with stored things, which an embedded server would lose at once.
  absl::StatusOr<Endpoint> Connect() const;
  absl::StatusOr<Endpoint> ConnectOr(const std::string& default_address) const;

 private:
  absl::StatusOr<client::ClientOptions> ReadOptions() const;
  client::CallOptions EveryCall() const;

  std::string address_;
  bool tls_ = false;
  std::string ca_file_;
  std::string certificate_file_;
  std::string private_key_file_;
  std::string server_name_;
  std::string key_file_;
  bool allow_cleartext_key_ = false;
  std::optional<double> timeout_seconds_;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_CALLS_ENDPOINT_H_
