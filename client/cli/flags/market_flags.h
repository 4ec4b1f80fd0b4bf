// MARKET, which is a file, spreadsheets or a stored market's name, and the flags that change it.

#ifndef STEADYMATCH_CLIENT_CLI_FLAGS_MARKET_FLAGS_H_
#define STEADYMATCH_CLIENT_CLI_FLAGS_MARKET_FLAGS_H_

#include <CLI/CLI.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "steadymatch/client/cli/flags/leave_flags.h"
#include "steadymatch/client/cli/flags/sheet_flags.h"
#include "steadymatch/client/formats/json/serialized_parts.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::cli {

// Whether an argument names something on a server: it begins "markets/" and is no file.
bool IsResourceName(const std::string& argument);

// The fields of a market other than its agents and its leave model.
class MarketOptionFlags {
 public:
  void AddTo(CLI::App& app);
  void ApplyTo(v1::Market& market) const;
  // The name of one that was given, or nothing.
  std::string AnyGiven() const;

 private:
  std::vector<CLI::Option*> options_;
  std::optional<v1::TieBreak> tie_break_;
  std::optional<uint64_t> lottery_seed_;
  bool improve_ties_ = false;
  CLI::Option* improve_ties_flag_ = nullptr;
  bool most_placed_ = false;
  CLI::Option* most_placed_flag_ = nullptr;
  std::optional<double> search_effort_;
  std::optional<v1::Norm> norm_;
  std::optional<v1::CostScale> cost_scale_;
  std::optional<double> applicant_weight_;
  std::optional<double> program_weight_;
};

class MarketFlags {
 public:
  enum Use {
    // The command reads a file or spreadsheets.
    kContent,
    // It takes a stored market too.
    kContentOrName,
    // The same, and has no use for a leave model.
    kContentOrNameWithoutLeaveModel,
  };

  void AddTo(CLI::App& app, Use use);
  void LabelRanks() { sheets_.LabelRanks(); }

  // The file or the name; empty for spreadsheets, or if there is no MARKET.
  const std::string& argument() const { return argument_; }
  bool given() const { return !argument_.empty() || sheets_.given(); }

  // Reads the file or the spreadsheets, and applies the flags. `account` gets what spreadsheets say
  // beside the market.
  absl::Status Read(v1::Market& market, formats::Account& account,
                    formats::SerializedParts* parts = nullptr) const;
  absl::Status Read(v1::Market& market) const;

  // For a stored market: refuses the flags that would change it, and returns the leave model that
  // the flags give, if any. `fetch` is called only if they need the market's own.
  absl::StatusOr<std::optional<v1::LeaveModel>> LeaveModelForStored(
      absl::FunctionRef<absl::StatusOr<v1::Market>()> fetch) const;

 private:
  std::string argument_;
  SheetFlags sheets_;
  MarketOptionFlags options_;
  LeaveFlags leave_;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_FLAGS_MARKET_FLAGS_H_
