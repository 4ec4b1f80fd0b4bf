#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/report/report.h"
#include "steadymatch/client/report/rule_tables.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

// Relaxed solves take nearly all of a large market's time, so the plot gets only its two ends.
int32_t RelaxedPointsFor(const v1::MarketSummary& summary) {
  return summary.applicant_count() > 5'000 ? 2 : 7;
}

class ReportCommand {
 public:
  void AddFlags(CLI::App& app) {
    output_.AddFileTo(app, "Write the page here, not to standard output");
    AddNuFlag(app, nu_);
    AddTextFlag(app, "--title", title_, "The page's heading")->type_name("TEXT");
    app.add_flag("--stable-only", stable_only_, "Leave out the relaxed matchings, the slow part");
    market_.AddTo(app, MarketFlags::kContentOrName);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(MarketHandle market, MarketHandle::Open(market_, server_));
    report::Results results{.title = title_, .source = Source()};
    RETURN_IF_ERROR(market.KeepForSeveralCalls());
    ASSIGN_OR_RETURN(results.market, market.Content());
    RETURN_IF_ERROR(AddStableResults(market, results));
    RETURN_IF_ERROR(AddPlan(market, results));
    results.has_ties = report::HasTies(results.market);
    const bool has_rules = report::HasRules(results.market);
    if (results.has_ties && !results.market.improve_ties() && !has_rules) {
      ASSIGN_OR_RETURN(results.possible_tie_improvement, market.TryImprovingTies(results.market));
    }
    if (!stable_only_ && !has_rules) RETURN_IF_ERROR(AddRelaxedResults(market, results));
    PrintWarnings(results.robust.warnings(), /*summarized=*/true);
    return output_.Write(report::RenderReport(results));
  }

 private:
  // A file's folders would mean nothing to the page's readers.
  std::string Source() const {
    const std::string& argument = market_.argument();
    if (argument == "-") return "";
    return Harmless(IsResourceName(argument) ? argument : argument.substr(argument.rfind('/') + 1));
  }

  absl::StatusOr<v1::Matching> Solve(const MarketHandle& market, v1::Goal goal,
                                     bool relaxed) const {
    v1::SolveRequest request;
    if (nu_) request.set_nu(*nu_);
    request.set_goal(goal);
    request.set_relaxed(relaxed);
    return market.Ask(&client::Client::Solve, request);
  }

  absl::Status AddStableResults(const MarketHandle& market, report::Results& results) const {
    ASSIGN_OR_RETURN(results.robust, Solve(market, v1::GOAL_UNSPECIFIED, /*relaxed=*/false));
    if (results.robust.has_market_summary()) {
      *results.market.mutable_summary() = results.robust.market_summary();
    }
    absl::StatusOr<v1::Matching> program_optimal =
        Solve(market, v1::GOAL_PROGRAM_OPTIMAL, /*relaxed=*/false);
    // Under shared caps it may not keep the minimum sizes, and is then left out.
    if (!absl::IsInvalidArgument(program_optimal.status())) {
      ASSIGN_OR_RETURN(results.program_optimal, std::move(program_optimal));
    }
    if (results.has_regret()) {
      ASSIGN_OR_RETURN(results.applicant_optimal,
                       Solve(market, v1::GOAL_APPLICANT_OPTIMAL, /*relaxed=*/false));
      ASSIGN_OR_RETURN(results.least_cost, Solve(market, v1::GOAL_LEAST_COST, /*relaxed=*/false));
      v1::TraceFrontierRequest frontier;
      frontier.set_omit_assignments(true);
      ASSIGN_OR_RETURN(results.frontier, market.Ask(&client::Client::TraceFrontier, frontier));
    }

    v1::AssessRiskRequest risk;
    *risk.mutable_inline_matching() = results.robust;
    risk.set_max_agents(report::kRiskRows);
    ASSIGN_OR_RETURN(results.risk, market.Ask(&client::Client::AssessRisk, std::move(risk)));
    return absl::OkStatus();
  }

  absl::Status AddPlan(const MarketHandle& market, report::Results& results) const {
    if (std::ranges::count(results.risk.warnings(), v1::WARNING_KIND_NO_DEPARTURES,
                           &v1::Warning::kind) > 0) {
      return absl::OkStatus();
    }
    v1::PlanSeasonRequest request;
    if (nu_) request.set_nu(*nu_);
    absl::StatusOr<v1::Plan> plan = market.Ask(&client::Client::PlanSeason, request);
    // The rest of the page works on a server of an earlier release, or with tighter limits.
    if (absl::IsUnimplemented(plan.status()) || absl::IsInvalidArgument(plan.status())) {
      Warn(absl::StrCat("The page has no plan, as the server cannot make one. ",
                        plan.status().message()));
      return absl::OkStatus();
    }
    ASSIGN_OR_RETURN(results.plan, std::move(plan));
    return absl::OkStatus();
  }

  absl::Status AddRelaxedResults(const MarketHandle& market, report::Results& results) const {
    ASSIGN_OR_RETURN(results.relaxed, Solve(market, v1::GOAL_ROBUST, /*relaxed=*/true));
    v1::TraceFrontierRequest frontier;
    frontier.set_relaxed(true);
    frontier.set_omit_assignments(true);
    frontier.set_max_points(RelaxedPointsFor(results.market.summary()));
    ASSIGN_OR_RETURN(results.relaxed_frontier,
                     market.Ask(&client::Client::TraceFrontier, frontier));
    return absl::OkStatus();
  }

  std::optional<double> nu_;
  std::string title_;
  bool stable_only_ = false;
  OutputFlags output_;
  MarketFlags market_;
  ServerFlags server_;
};

}  // namespace

void AddReportCommand(CLI::App& app, Action& action) {
  AddCommand<ReportCommand>(app, action, "report",
                            "Write one self-contained HTML page for a committee",
                            "  steadymatch report market.json --output report.html\n"
                            "  steadymatch report market.json --leave-rate 0.1 --title 'Spring "
                            "match' --output report.html");
}

}  // namespace steadymatch::cli
