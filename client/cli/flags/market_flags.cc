#include "steadymatch/client/cli/flags/market_flags.h"

#include <filesystem>
#include <iostream>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/formats/market_file.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {

bool IsResourceName(const std::string& argument) {
  std::error_code ignored;
  return argument.starts_with("markets/") && IsUtf8(argument) &&
         !std::filesystem::is_regular_file(argument, ignored);
}

void MarketOptionFlags::AddTo(CLI::App& app) {
  improve_ties_flag_ =
      app.add_flag("--improve-ties", improve_ties_, "Use the ties to place more, and better");
  most_placed_flag_ =
      app.add_flag("--most-placed", most_placed_,
                   "Use the ties to place the most that can be, though some may lose");
  options_ = {
      improve_ties_flag_,
      most_placed_flag_,
      AddNumberFlag(app, "--search-effort", search_effort_,
                    "How long to search for couples and --most-placed, from 0 to 100 (default 1)"),
      AddEnumFlag(app, "--tie-break", tie_break_, "How ties are broken (default single-lottery)"),
      AddNumberFlag(app, "--lottery-seed", lottery_seed_, "Selects the lottery"),
      AddEnumFlag(app, "--norm", norm_, "Sum costs, or their squares (default l2)"),
      AddEnumFlag(app, "--cost-scale", cost_scale_,
                  "relative: long lists do not outweigh short ones"),
      AddNumberFlag(app, "--applicant-weight", applicant_weight_,
                    "Multiplies the applicants' terms (default 1)"),
      AddNumberFlag(app, "--program-weight", program_weight_, "The same for the programs"),
  };
  for (CLI::Option* option : options_) option->group("Market options (not for a stored market)");
}

void MarketOptionFlags::ApplyTo(v1::Market& market) const {
  if (tie_break_) market.set_tie_break(*tie_break_);
  if (lottery_seed_) market.set_lottery_seed(*lottery_seed_);
  if (norm_) market.set_norm(*norm_);
  if (cost_scale_) market.set_cost_scale(*cost_scale_);
  if (applicant_weight_) market.set_applicant_weight(*applicant_weight_);
  if (program_weight_) market.set_program_weight(*program_weight_);
  if (search_effort_) market.set_search_effort(*search_effort_);
  // --improve-ties=false overrides a file, too.
  if (improve_ties_flag_->count() > 0) market.set_improve_ties(improve_ties_);
  if (most_placed_flag_->count() > 0) market.set_most_placed(most_placed_);
}

std::string MarketOptionFlags::AnyGiven() const {
  for (const CLI::Option* option : options_) {
    if (option->count() > 0) return option->get_name();
  }
  return "";
}

void MarketFlags::AddTo(CLI::App& app, Use use) {
  CLI::Option* argument = AddFileFlag(app, "MARKET", argument_,
                                      use == kContent ? "A market file; or give --applicants"
                                                      : "A market file or markets/ID; or give "
                                                        "--applicants");
  options_.AddTo(app);
  argument->excludes(sheets_.AddTo(app));
  if (use != kContentOrNameWithoutLeaveModel) leave_.AddTo(app);
}

absl::Status MarketFlags::Read(v1::Market& market) const {
  formats::Account unused;
  return Read(market, unused);
}

absl::Status MarketFlags::Read(v1::Market& market, formats::Account& account,
                               formats::SerializedParts* parts) const {
  if (!given()) {
    return absl::InvalidArgumentError(
        "no market was given; name a market file, or spreadsheets with --applicants and "
        "--programs");
  }
  RETURN_IF_ERROR(sheets_.given() ? sheets_.Read(market, account, std::cerr)
                                  : formats::ReadMarketFile(argument_, market, parts));
  options_.ApplyTo(market);
  if (parts != nullptr && leave_.given() && !leave_.adjusts_only())
    parts->applicants_leave_rates = std::string();
  return leave_.given() ? leave_.ApplyTo(*market.mutable_leave_model()) : absl::OkStatus();
}

absl::StatusOr<std::optional<v1::LeaveModel>> MarketFlags::LeaveModelForStored(
    absl::FunctionRef<absl::StatusOr<v1::Market>()> fetch) const {
  if (const std::string flag = options_.AnyGiven(); !flag.empty()) {
    return absl::InvalidArgumentError(absl::StrCat(
        flag, " cannot change a stored market; give it to `market create` under a new id"));
  }
  if (!leave_.given()) return std::nullopt;
  v1::LeaveModel model;
  if (leave_.adjusts_only()) {
    ASSIGN_OR_RETURN(const v1::Market stored, fetch());
    model = stored.leave_model();
  }
  RETURN_IF_ERROR(leave_.ApplyTo(model));
  return model;
}

}  // namespace steadymatch::cli
