#include "steadymatch/client/cli/calls/endpoint.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

class HealthCommand {
 public:
  void AddFlags(CLI::App& app) {
    app.add_flag("--liveness", liveness_, "Ask only whether the server can do without a restart");
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const Endpoint endpoint, server_.ConnectOr("127.0.0.1:50051"));
    RETURN_IF_ERROR(endpoint.client.CheckHealth(
        liveness_ ? client::Probe::kLiveness : client::Probe::kReadiness, endpoint.call));
    return Print(liveness_ ? "alive\n" : "ready\n");
  }

 private:
  bool liveness_ = false;
  ServerFlags server_;
};

}  // namespace

void AddHealthCommand(CLI::App& app, Action& action) {
  AddCommand<HealthCommand>(
      app, action, "health", "Exit with 0 if a server is ready (default 127.0.0.1:50051)",
      "  steadymatch health\n"
      "  steadymatch health --liveness --server localhost:50051 --tls-ca ca.pem");
}

}  // namespace steadymatch::cli
