#include <string>
#include <tuple>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/client/formats/market_file.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

absl::Status AddSeason(const std::string& matching, const std::string& departures,
                       GivenFiles& files, v1::FitLeaveModelRequest& request) {
  const std::string within = absl::StrCat("seasons[", request.seasons_size(), "].");
  v1::PastSeason& season = *request.add_seasons();
  ASSIGN_OR_RETURN(*season.mutable_departures(), files.ReadDepartures(departures, within));
  return files.SetMatching(matching, season, within);
}

// `argument` is a market file or a stored market's name.
absl::Status SetMarket(const std::string& argument, v1::PastSeason& season) {
  if (IsResourceName(argument)) {
    season.set_market(argument);
    return absl::OkStatus();
  }
  RETURN_IF_ERROR(formats::ReadMarketFile(argument, *season.mutable_inline_market()));
  RespellIds([&]() -> const v1::Market& { return season.inline_market(); }, season);
  return absl::OkStatus();
}

class FitCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddFileFlag(app, "--matching", matching_, "As it was first published: a file, or a saved name")
        ->required();
    AddTextFlag(app, "--departures", departures_,
                "All who then left. Each further file is another season from this matching")
        ->type_name("FILE")
        ->required();
    app.add_option("--season", further_seasons_, "A further season; may be repeated")
        ->allow_extra_args(false)
        ->type_name("MARKET MATCHING DEPARTURES");
    output_.AddJsonTo(app);
    output_.AddFileTo(app, "Write the leave model here, not to standard output");
    market_.AddTo(app, MarketFlags::kContentOrNameWithoutLeaveModel);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const MarketHandle market, MarketHandle::Open(market_, server_, matching_));
    v1::FitLeaveModelRequest request;
    GivenFiles files;
    for (const std::string& departures : departures_) {
      RETURN_IF_ERROR(AddSeason(matching_, departures, files, request));
      RETURN_IF_ERROR(market.CheckSameIds(request.seasons().rbegin()->inline_matching()));
      market.CopyInto(*request.mutable_seasons()->rbegin());
    }
    for (const auto& [argument, matching, departures] : further_seasons_) {
      RETURN_IF_ERROR(AddSeason(matching, departures, files, request));
      RETURN_IF_ERROR(SetMarket(argument, *request.mutable_seasons()->rbegin()));
    }
    const absl::StatusOr<v1::LeaveModelFit> fit =
        market.endpoint().client.FitLeaveModel(request, market.endpoint().call);
    if (fit.ok()) return output_.ShowFit(*fit);
    // Further seasons have markets of their own, whose names these are not.
    return files.Explain(
        fit.status(), [&] { return further_seasons_.empty() ? market.Content() : v1::Market(); });
  }

 private:
  std::string matching_;
  std::vector<std::string> departures_;
  std::vector<std::tuple<std::string, std::string, std::string>> further_seasons_;
  OutputFlags output_;
  MarketFlags market_;
  ServerFlags server_;
};

}  // namespace

void AddFitCommand(CLI::App& app, Action& action) {
  AddCommand<FitCommand>(
      app, action, "fit", "Make a leave model from past seasons",
      "  steadymatch fit 2025.json --matching 2025.csv --departures left-2025.csv > model.json\n"
      "  steadymatch fit 2025.json --matching 2025.csv --departures left-2025.csv \\\n"
      "      --season 2024.json 2024.csv left-2024.csv --output model.json");
}

}  // namespace steadymatch::cli
