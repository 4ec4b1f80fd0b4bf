#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/flags/solve_flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

void DropDoubtOfOptions(google::protobuf::RepeatedPtrField<v1::Warning>& warnings) {
  const auto doubt =
      std::ranges::find(warnings, v1::WARNING_KIND_PUBLISHED_NOT_STABLE, &v1::Warning::kind);
  if (doubt != warnings.end()) warnings.erase(doubt);
}

// Asks about --matching or, without one, about the matching that `solve` would find.
class MatchingQuestion {
 public:
  enum Matching { kRequired, kSolvedIfAbsent };

  void AddTo(CLI::App& app, Matching matching) {
    CLI::Option* option = AddFileFlag(
        app, "--matching", matching_,
        matching == kRequired ? "A file, or a saved matching's name"
                              : "A file, or a saved matching's name; without it, solve first");
    if (matching == kRequired) option->required();
    if (matching == kSolvedIfAbsent) solve_.AddTo(app, option);
    output_.AddJsonTo(app);
    market_.AddTo(app, MarketFlags::kContentOrName);
    server_.AddTo(app);
  }

  void LabelRanks() { market_.LabelRanks(); }
  OutputFlags& output() { return output_; }
  const OutputFlags& output() const { return output_; }

  template <typename Method, typename Request>
  absl::Status AskAndShow(Method method, Request request) const {
    ASSIGN_OR_RETURN(MarketHandle market, OpenMarket());
    ASSIGN_OR_RETURN(const auto response, Ask(market, method, std::move(request)));
    return output_.Show(response);
  }

  absl::StatusOr<MarketHandle> OpenMarket() const {
    return MarketHandle::Open(market_, server_, matching_);
  }

  template <typename Request, typename Response>
  absl::StatusOr<Response> Ask(MarketHandle& market, Rpc<Request, Response> method,
                               Request request) const {
    GivenFiles files;
    files.NameField("applicant", "--applicant");
    if constexpr (requires { request.applicant(); }) {
      market.Respell(Role::kApplicant, *request.mutable_applicant());
    }
    if constexpr (requires { request.programs(); }) {
      for (std::string& id : *request.mutable_programs()) market.Respell(Role::kProgram, id);
    }
    if (matching_.empty()) {
      RETURN_IF_ERROR(market.KeepForSeveralCalls());
      v1::SolveRequest solve = solve_.ToRequest();
      if constexpr (requires { request.waiting_order(); }) {
        if (solve.has_overbook_risk()) solve.set_waiting_order(request.waiting_order());
      }
      ASSIGN_OR_RETURN(*request.mutable_inline_matching(),
                       market.Ask(&client::Client::Solve, solve));
    } else {
      RETURN_IF_ERROR(files.SetMatching(matching_, request));
    }
    ASSIGN_OR_RETURN(Response response, market.Ask(method, std::move(request), files));
    // A matching that was solved just now has the market's own options, even if it is relaxed.
    if constexpr (!requires { request.policy(); }) {
      if (matching_.empty()) DropDoubtOfOptions(*response.mutable_warnings());
    }
    return response;
  }

 private:
  std::string matching_;
  SolveFlags solve_;
  OutputFlags output_;
  MarketFlags market_;
  ServerFlags server_;
};

class EvaluateCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddNuFlag(app, nu_);
    AddNumberFlag(app, "--max-blocking-pairs", max_blocking_pairs_,
                  "List at most this many (default 20; 100 with --json)");
    question_.AddTo(app, MatchingQuestion::kRequired);
  }

  absl::Status Run() const {
    v1::EvaluateRequest request;
    if (nu_) request.set_nu(*nu_);
    if (max_blocking_pairs_ || !question_.output().json()) {
      request.set_max_blocking_pairs(max_blocking_pairs_.value_or(20));
    }
    return question_.AskAndShow(&client::Client::Evaluate, request);
  }

 private:
  std::optional<double> nu_;
  std::optional<int32_t> max_blocking_pairs_;
  MatchingQuestion question_;
};

class RiskCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddNumberFlag(app, "--top", top_, "List at most this many (default 10; 20 with --json)");
    AddPolicyFlag(app, policy_);
    AddWaitingOrderFlag(app, waiting_order_);
    question_.AddTo(app, MatchingQuestion::kSolvedIfAbsent);
  }

  absl::Status Run() const {
    v1::AssessRiskRequest request;
    if (top_ || !question_.output().json()) request.set_max_agents(top_.value_or(10));
    if (policy_) request.set_policy(*policy_);
    if (waiting_order_) request.set_waiting_order(*waiting_order_);
    ASSIGN_OR_RETURN(MarketHandle market, question_.OpenMarket());
    ASSIGN_OR_RETURN(const v1::Risk risk,
                     question_.Ask(market, &client::Client::AssessRisk, request));
    return question_.output().Show(
        risk, [&](const v1::Risk& answer) { return Summarize(answer, request.policy()); });
  }

 private:
  std::optional<int32_t> top_;
  std::optional<v1::RematchPolicy> policy_;
  std::optional<v1::WaitingOrder> waiting_order_;
  MatchingQuestion question_;
};

class ExplainCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddTextFlag(app, "--applicant", applicant_, "Whose result to explain")->required();
    question_.LabelRanks();
    AddWaitingOrderFlag(app, waiting_order_);
    question_.AddTo(app, MatchingQuestion::kSolvedIfAbsent);
  }

  absl::Status Run() const {
    v1::ExplainRequest request;
    request.set_applicant(applicant_);
    if (waiting_order_) request.set_waiting_order(*waiting_order_);
    return question_.AskAndShow(&client::Client::Explain, request);
  }

 private:
  std::string applicant_;
  std::optional<v1::WaitingOrder> waiting_order_;
  MatchingQuestion question_;
};

class WaitingListsCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddTextFlag(app, "--program", programs_, "Only this program's list; may be repeated");
    AddNumberFlag(app, "--top", top_, "At most this many of each list");
    AddWaitingOrderFlag(app, waiting_order_);
    question_.output().AddTableFileTo(app);
    question_.AddTo(app, MatchingQuestion::kSolvedIfAbsent);
  }

  absl::Status Run() const {
    v1::GetWaitingListsRequest request;
    request.mutable_programs()->Add(programs_.begin(), programs_.end());
    if (top_) request.set_max_applicants(*top_);
    if (waiting_order_) request.set_waiting_order(*waiting_order_);
    ASSIGN_OR_RETURN(MarketHandle market, question_.OpenMarket());
    ASSIGN_OR_RETURN(const v1::WaitingLists lists,
                     question_.Ask(market, &client::Client::GetWaitingLists, request));
    return question_.output().ShowWaitingLists(lists, market);
  }

 private:
  std::vector<std::string> programs_;
  std::optional<int32_t> top_;
  std::optional<v1::WaitingOrder> waiting_order_;
  MatchingQuestion question_;
};

}  // namespace

void AddAnalysisCommands(CLI::App& app, Action& action) {
  AddCommand<EvaluateCommand>(
      app, action, "evaluate", "Score any matching, and find its blocking pairs",
      "  steadymatch evaluate market.json --matching last-year.csv\n"
      "  steadymatch evaluate market.json --matching matching.json --nu 1 --leave-rate 0.2");
  AddCommand<RiskCommand>(
      app, action, "risk", "Say how much repair to expect, and where",
      "  steadymatch risk market.json --leave-rate 0.1\n"
      "  steadymatch risk market.json --matching matching.csv --policy waiting-list");
  AddCommand<ExplainCommand>(
      app, action, "explain", "Say why an applicant has no better place, and her chances of one",
      "  steadymatch explain market.json --applicant ann\n"
      "  steadymatch explain market.json --applicant ann --matching matching.csv --leave-rate 0.1");
  AddCommand<WaitingListsCommand>(
      app, action, "waiting-lists", "Say who is next at each program",
      "  steadymatch waiting-lists market.json --matching matching.csv --output waiting.csv\n"
      "  steadymatch waiting-lists market.json --matching matching.csv --program north");
}

}  // namespace steadymatch::cli
