#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

class RematchCommand {
 public:
  void AddFlags(CLI::App& app) {
    AddFileFlag(app, "--matching", matching_, "The published matching: a file, or a saved name")
        ->required();
    AddTextFlag(app, "--leave-applicant", applicants_, "This applicant has left; may be repeated");
    AddTextFlag(app, "--leave-program", programs_, "This program has left; may be repeated");
    AddTextFlag(app, "--capacity", capacities_, "This program now has N seats; may be repeated")
        ->type_name("ID=N");
    AddFileFlag(app, "--departures", departures_file_, "The same from a JSON file or a table");
    AddEnumFlag(app, "--policy", policy_, "How to repair (default fewest-moves)");
    AddNumberFlag(app, "--move-penalty", move_penalty_, "With --policy relaxed: one move's cost");
    app.add_flag("--changes-only", changes_only_, "Give the changes, not the whole matching");
    AddTextFlag(app, "--save", save_, "Save the result on the server under this id");
    output_.AddForMatchingTo(app);
    market_.AddTo(app, MarketFlags::kContentOrNameWithoutLeaveModel);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    v1::RematchRequest request;
    ASSIGN_OR_RETURN(*request.mutable_departures(), ReadDepartures());
    RETURN_IF_ERROR(SetMatching(matching_, request));
    if (policy_) request.set_policy(*policy_);
    if (move_penalty_) request.set_move_penalty(*move_penalty_);
    request.set_changes_only(changes_only_);
    request.set_matching_id(save_);

    ASSIGN_OR_RETURN(const MarketHandle market, MarketHandle::Open(market_, server_, matching_));
    if (!save_.empty()) RETURN_IF_ERROR(market.CheckStored());
    ASSIGN_OR_RETURN(const v1::Matching matching,
                     market.Ask(&client::Client::Rematch, std::move(request)));
    return output_.ShowMatching(matching, SummarizeRematch);
  }

 private:
  absl::StatusOr<v1::Departures> ReadDepartures() const {
    v1::Departures departures;
    if (!departures_file_.empty()) {
      ASSIGN_OR_RETURN(departures, formats::ReadDeparturesFile(departures_file_));
    }
    for (const std::string& id : applicants_) departures.add_applicants(id);
    for (const std::string& id : programs_) departures.add_programs(id);
    for (const std::string& change : capacities_) {
      // The last sign, since an id may hold one too.
      const size_t equals = change.rfind('=');
      int32_t seats = 0;
      if (equals == std::string::npos || !absl::SimpleAtoi(change.substr(equals + 1), &seats)) {
        return InvalidField("--capacity", Quoted(change) + " is not ID=N, such as north=3");
      }
      const std::string id = change.substr(0, equals);
      if (departures.mutable_capacities()->insert({id, seats}).first->second != seats) {
        return InvalidField("--capacity", Quoted(id) + " is given two different capacities");
      }
    }
    return departures;
  }

  std::string matching_;
  std::vector<std::string> applicants_;
  std::vector<std::string> programs_;
  std::vector<std::string> capacities_;
  std::string departures_file_;
  std::optional<v1::RematchPolicy> policy_;
  std::optional<double> move_penalty_;
  bool changes_only_ = false;
  std::string save_;
  OutputFlags output_;
  MarketFlags market_;
  ServerFlags server_;
};

}  // namespace

void AddRematchCommand(CLI::App& app, Action& action) {
  AddCommand<RematchCommand>(
      app, action, "rematch", "Repair a published matching after withdrawals",
      "  steadymatch rematch market.json --matching matching.csv --leave-applicant ann\n"
      "  steadymatch rematch market.json --matching matching.csv --departures left.csv \\\n"
      "      --capacity north=3 --output round-2.csv\n"
      "  steadymatch rematch --matching markets/spring/matchings/published \\\n"
      "      --leave-program south --save round-2 --server localhost:50051");
}

}  // namespace steadymatch::cli
