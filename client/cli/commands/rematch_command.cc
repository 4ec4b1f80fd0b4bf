#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/client/cli/terminal/terminal.h"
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
    AddTextFlag(app, "--settled", settled_,
                "This applicant has signed, or wants no offers; may be repeated");
    AddFileFlag(app, "--departures", departures_file_,
                "Who has left or settled, and new capacities: a table or JSON");
    app.add_flag("--amended", amended_,
                 "The market has been edited since: carry the pairs over by id");
    AddPolicyFlag(app, policy_);
    AddWaitingOrderFlag(app, waiting_order_);
    AddNumberFlag(app, "--move-penalty", move_penalty_, "With --policy relaxed: one move's cost");
    app.add_flag("--changes-only", changes_only_, "Give the changes, not the whole matching");
    AddTextFlag(app, "--save", save_, "Save the result on the server under this id");
    output_.AddForMatchingTo(app);
    market_.AddTo(app, MarketFlags::kContentOrNameWithoutLeaveModel);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    v1::RematchRequest request;
    GivenFiles files;
    ASSIGN_OR_RETURN(*request.mutable_departures(), ReadDepartures(files));
    RETURN_IF_ERROR(files.SetMatching(matching_, request));
    if (policy_) request.set_policy(*policy_);
    if (waiting_order_) request.set_waiting_order(*waiting_order_);
    request.set_amended(amended_);
    if (move_penalty_) request.set_move_penalty(*move_penalty_);
    request.set_changes_only(changes_only_);
    request.set_matching_id(save_);

    ASSIGN_OR_RETURN(const MarketHandle market, MarketHandle::Open(market_, server_, matching_));
    if (!save_.empty()) RETURN_IF_ERROR(market.CheckStored());
    const char* const advice =
        amended_ ? ""
                 : "Give the market with the same flags as when this matching was made. If it has "
                   "been edited since, add --amended.";
    const v1::WaitingOrder order = request.waiting_order();
    const int leavers = request.departures().applicants_size();
    ASSIGN_OR_RETURN(const v1::Matching matching,
                     market.Ask(&client::Client::Rematch, std::move(request), files, advice));
    WarnIfMostLeave(leavers, matching);
    return output_.ShowMatching(matching, market, order, SummarizeRematch);
  }

 private:
  // The file may be a whole roster, with marks that nothing has recognised.
  void WarnIfMostLeave(int leavers, const v1::Matching& result) const {
    const int staying = result.statistics().placed_count() + result.statistics().unplaced_count();
    if (departures_file_.empty() || !result.has_statistics() || leavers <= staying) return;
    Warn(absl::StrCat(
        "Most applicants leave: ", leavers, ", while ", staying,
        " stay. Whoever is listed in --departures leaves; to tick names on a whole roster, ",
        R"(add a column "left" of yes and no.)"));
  }

  absl::StatusOr<v1::Departures> ReadDepartures(GivenFiles& files) const {
    v1::Departures departures;
    if (!departures_file_.empty()) {
      ASSIGN_OR_RETURN(departures, files.ReadDepartures(departures_file_));
    }
    const auto add = [&](const char* flag, const std::vector<std::string>& ids, const char* field,
                         auto* list) {
      for (const std::string& id : ids) {
        files.NameField(absl::StrCat("departures.", field, "[", list->size(), "]"), flag);
        *list->Add() = id;
      }
    };
    add("--leave-applicant", applicants_, "applicants", departures.mutable_applicants());
    add("--settled", settled_, "settled", departures.mutable_settled());
    add("--leave-program", programs_, "programs", departures.mutable_programs());
    for (const std::string& change : capacities_) {
      // The last sign, since an id may hold one too.
      const size_t equals = change.rfind('=');
      int32_t seats = 0;
      if (equals == std::string::npos || !absl::SimpleAtoi(change.substr(equals + 1), &seats)) {
        return InvalidField("--capacity", Quoted(change) + " is not ID=N, such as north=3");
      }
      const std::string id = change.substr(0, equals);
      files.NameField("departures.capacities[" + Quoted(id) + "]", "--capacity");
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
  std::vector<std::string> settled_;
  std::string departures_file_;
  bool amended_ = false;
  std::optional<v1::RematchPolicy> policy_;
  std::optional<v1::WaitingOrder> waiting_order_;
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
      "      --policy waiting-list --settled bob --capacity north=3 --output round-2.csv\n"
      "  steadymatch rematch --applicants edited.csv --programs projects.csv --amended \\\n"
      "      --matching round-2.csv --policy waiting-list --output round-3.csv\n"
      "  steadymatch rematch --matching markets/spring/matchings/published \\\n"
      "      --leave-program south --save round-2 --server localhost:50051");
}

}  // namespace steadymatch::cli
