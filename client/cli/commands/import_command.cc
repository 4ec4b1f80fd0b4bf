#include <iostream>

#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/leave_flags.h"
#include "steadymatch/client/cli/flags/market_flags.h"
#include "steadymatch/client/cli/flags/sheet_flags.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/client/formats/market_file.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

class ImportCommand {
 public:
  void AddFlags(CLI::App& app) {
    output_.AddFileTo(app, "Write the market here, not to standard output");
    sheets_.AddTo(app)->required();
    sheets_.LabelRanks();
    leave_.AddTo(app);
    options_.AddTo(app);
  }

  absl::Status Run() const {
    v1::Market market;
    formats::Account account;
    RETURN_IF_ERROR(sheets_.Read(market, account, std::cerr));
    options_.ApplyTo(market);
    if (leave_.given()) RETURN_IF_ERROR(leave_.ApplyTo(*market.mutable_leave_model()));
    return output_.Write(formats::MarketToJson(market));
  }

 private:
  SheetFlags sheets_;
  LeaveFlags leave_;
  MarketOptionFlags options_;
  OutputFlags output_;
};

}  // namespace

void AddImportCommand(CLI::App& app, Action& action) {
  AddCommand<ImportCommand>(
      app, action, "import", "Make a market file from spreadsheets",
      "  steadymatch import --applicants students.csv --programs projects.csv --output "
      "market.json\n"
      "  steadymatch import --applicants form.xlsx --capacities rooms.csv --choice-group 2\n"
      "  steadymatch import --applicants ratings.csv --programs marks.csv --unacceptable 0");
}

}  // namespace steadymatch::cli
