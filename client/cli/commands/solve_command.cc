#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/flags/solve_flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/client/cli/output/summaries.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

class SolveCommand {
 public:
  void AddFlags(CLI::App& app) {
    solve_.AddTo(app);
    AddWaitingOrderFlag(app, waiting_order_)
        ->description("With --overbook: the order that later rounds will use (default: any)");
    AddTextFlag(app, "--save", save_, "Save the result on the server under this id");
    output_.AddForMatchingTo(app);
    market_.AddTo(app, MarketFlags::kContentOrName);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const MarketHandle market, MarketHandle::Open(market_, server_));
    if (!save_.empty()) RETURN_IF_ERROR(market.CheckStored());
    v1::SolveRequest request = solve_.ToRequest();
    if (waiting_order_) request.set_waiting_order(*waiting_order_);
    request.set_matching_id(save_);
    ASSIGN_OR_RETURN(const v1::Matching matching, market.Ask(&client::Client::Solve, request));
    const bool rescored = request.has_nu() && matching.score().nu() != request.nu();
    if (!save_.empty() && (rescored || !matching.score().has_nu())) {
      Note("This matching was saved under that id before, and is shown as it was saved.");
    }
    if (request.goal() == v1::GOAL_UNSPECIFIED && !request.relaxed()) {
      return output_.ShowMatching(matching, market, request.waiting_order(), SummarizeDefaultGoal);
    }
    return output_.ShowMatching(matching, market, request.waiting_order());
  }

 private:
  SolveFlags solve_;
  std::optional<v1::WaitingOrder> waiting_order_;
  std::string save_;
  OutputFlags output_;
  MarketFlags market_;
  ServerFlags server_;
};

}  // namespace

void AddSolveCommand(CLI::App& app, Action& action) {
  AddCommand<SolveCommand>(
      app, action, "solve", "Find the matching that best withstands withdrawals",
      "  steadymatch solve market.json --leave-rate 0.1 --output matching.csv\n"
      "  steadymatch solve market.json --leave-rate 8%..12% --overbook 0.05 --output matching.csv\n"
      "  steadymatch solve --applicants students.csv --programs projects.csv --improve-ties\n"
      "  steadymatch solve markets/spring --nu 0.3 --save published --server localhost:50051");
}

}  // namespace steadymatch::cli
