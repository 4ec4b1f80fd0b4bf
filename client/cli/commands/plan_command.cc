#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/client/report/plan_phrases.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

std::string ShellWord(const std::string& text) {
  const auto is_plain = [](char byte) {
    return absl::ascii_isalnum(byte) ||
           std::string_view("%+,-./:=@_").find(byte) != std::string::npos;
  };
  if (std::ranges::all_of(text, is_plain)) return text;
  return "'" + Harmless(absl::StrReplaceAll(text, {{"'", "'\\''"}})) + "'";
}

// As it was typed, with a space before each word.
std::string WordsOf(const CLI::Option& option) {
  std::string words;
  for (const std::string& value : option.results()) {
    if (option.get_positional()) {
      const bool looks_like_a_flag = value.starts_with('-') && value != "-";
      absl::StrAppend(&words, " ", ShellWord(looks_like_a_flag ? "./" + value : value));
    } else if (option.get_expected_max() == 0) {
      absl::StrAppend(&words, " ", option.get_name(),
                      value == "true" ? "" : "=" + ShellWord(value));
    } else {
      absl::StrAppend(&words, " ", option.get_name(), " ", ShellWord(value));
    }
  }
  return words;
}

class PlanCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddNumberFlag(app, "--seasons", seasons_, "Try each way on this many (default 50)");
    AddParsedFlag(app, "--overbook", "Try this risk; may be repeated (default 0.01, 0.05 and 0.1)",
                  "a probability, such as 0.05 or 5%",
                  [this](const std::string& text) {
                    const std::optional<double> risk = ParseProbability(text);
                    if (risk) risks_.push_back(*risk);
                    return risk.has_value();
                  })
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
        ->type_name("RISK");
    nu_flag_ = AddNuFlag(app, nu_);
    output_.AddJsonTo(app);
    const size_t own_flags = app.get_options().size();
    market_.AddTo(app, MarketFlags::kContentOrName);
    server_.AddTo(app);
    shared_flags_ = app.get_options();
    shared_flags_.erase(shared_flags_.begin(), shared_flags_.begin() + own_flags);
  }

  absl::Status Run() const {
    v1::PlanSeasonRequest request;
    request.set_season_count(seasons_.value_or(0));
    request.mutable_overbook_risks()->Add(risks_.begin(), risks_.end());
    if (nu_) request.set_nu(*nu_);
    ASSIGN_OR_RETURN(const MarketHandle market, MarketHandle::Open(market_, server_));
    ASSIGN_OR_RETURN(const v1::Plan plan, market.Ask(&client::Client::PlanSeason, request));
    return output_.Show(plan, [&](const v1::Plan& answer) {
      return Summarize(answer, CommandsFor(answer.rows(answer.recommended_row())));
    });
  }

 private:
  std::string CommandsFor(const v1::PlanRow& row) const {
    if (row.publishing() == v1::PUBLISHING_IMPROVED_TIES && IsResourceName(market_.argument())) {
      return "A stored market cannot change. Create it again under a new id with --improve-ties, "
             "and plan for that one.\n";
    }
    std::string market;
    std::string leave_model;
    for (const CLI::Option* option : shared_flags_) {
      (option->get_group() == LeaveFlags::kGroup ? leave_model : market) += WordsOf(*option);
    }
    std::string text = absl::StrCat("  steadymatch solve", market, leave_model, WordsOf(*nu_flag_),
                                    " ", report::SolveFlagsOf(row), " --output published.csv\n");
    if (const std::string flags = report::RematchFlagsOf(row); !flags.empty()) {
      absl::StrAppend(&text, "  steadymatch rematch", market,
                      " --matching published.csv --departures left.csv ", flags,
                      " --output round-2.csv\n");
    } else {
      text +=
          "To run it again, solve without the leavers. With couples or shared caps,\n"
          "`rematch --policy reoptimize` does that.\n";
    }
    return text;
  }

  std::optional<int32_t> seasons_;
  std::vector<double> risks_;
  std::optional<double> nu_;
  CLI::Option* nu_flag_ = nullptr;
  std::vector<CLI::Option*> shared_flags_;  // Those that `solve` takes too.
  OutputFlags output_;
  MarketFlags market_;
  ServerFlags server_;
};

}  // namespace

void AddPlanCommand(CLI::App& app, Action& action) {
  AddCommand<PlanCommand>(
      app, action, "plan", "Compare ways to publish and repair, and recommend one",
      "  steadymatch plan market.json --leave-rate 8%..12%\n"
      "  steadymatch plan market.json --leave-model fitted.json --overbook 0.02 --overbook 0.2");
}

}  // namespace steadymatch::cli
