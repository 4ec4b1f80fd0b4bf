#include <optional>

#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

class FrontierCommand {
 public:
  void AddFlags(CLI::App& app) {
    CLI::Option* relaxed =
        app.add_flag("--relaxed", relaxed_, "Trace all matchings, and give the price of stability");
    AddNumberFlag(app, "--tolerance", tolerance_, "Stop within this share (default 0.001)")
        ->needs(relaxed);
    AddNumberFlag(app, "--max-points", max_points_, "Solve at most this many nu (default 9)")
        ->needs(relaxed);
    app.add_flag("--omit-assignments", omit_assignments_, "With --json: the figures only");
    output_.AddJsonTo(app);
    market_.AddTo(app, MarketFlags::kContentOrName);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    v1::TraceFrontierRequest request;
    request.set_relaxed(relaxed_);
    if (tolerance_) request.set_tolerance(*tolerance_);
    request.set_max_points(max_points_.value_or(0));
    request.set_omit_assignments(omit_assignments_ || !output_.json());
    ASSIGN_OR_RETURN(const MarketHandle market, MarketHandle::Open(market_, server_));
    ASSIGN_OR_RETURN(const v1::Frontier frontier,
                     market.Ask(&client::Client::TraceFrontier, request));
    return output_.Show(frontier);
  }

 private:
  bool relaxed_ = false;
  std::optional<double> tolerance_;
  std::optional<int32_t> max_points_;
  bool omit_assignments_ = false;
  OutputFlags output_;
  MarketFlags market_;
  ServerFlags server_;
};

}  // namespace

void AddFrontierCommand(CLI::App& app, Action& action) {
  AddCommand<FrontierCommand>(app, action, "frontier", "List the best matchings for every nu",
                              "  steadymatch frontier market.json\n"
                              "  steadymatch frontier market.json --relaxed --max-points 5");
}

}  // namespace steadymatch::cli
