#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/output/output.h"
#include "steadymatch/client/formats/refusal.h"
#include "steadymatch/client/report/phrases.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

std::string SummarizeValidation(const v1::ValidateMarketResponse& response) {
  if (response.fault_count() == 0) return "The market is valid.\n";
  std::string text;
  for (const v1::Fault& fault : response.faults()) {
    absl::StrAppend(&text, Harmless(fault.field() + ": " + fault.description()), "\n");
  }
  return text;
}

absl::Status ListEveryFault(const absl::Status& status) {
  const int64_t count = Faults::Of(status).count();
  if (count == 0) return status;
  for (const std::string& line : formats::RefusalLines(status, formats::Detail::kEveryFault))
    Note(line);
  return absl::InvalidArgumentError("the market has " + report::Count(count, "fault"));
}

class ValidateCommand {
 public:
  void AddFlags(CLI::App& app) {
    output_.AddJsonTo(app);
    market_.AddTo(app, MarketFlags::kContent);
    server_.AddTo(app);
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const Endpoint endpoint, server_.ConnectOrEmbed());
    const auto arena = NewMarketArena();
    auto* request = google::protobuf::Arena::CreateMessage<v1::ValidateMarketRequest>(arena.get());
    if (const absl::Status read = market_.Read(*request->mutable_market()); !read.ok()) {
      return ListEveryFault(read);
    }
    ASSIGN_OR_RETURN(const auto response, endpoint.client.ValidateMarket(*request, endpoint.call));
    RETURN_IF_ERROR(output_.Show(response, SummarizeValidation));
    if (response.fault_count() == 0) return absl::OkStatus();
    return absl::InvalidArgumentError("the market has " +
                                      report::Count(response.fault_count(), "fault"));
  }

 private:
  OutputFlags output_;
  MarketFlags market_;
  ServerFlags server_;
};

}  // namespace

void AddValidateCommand(CLI::App& app, Action& action) {
  AddCommand<ValidateCommand>(
      app, action, "validate", "List all that is wrong with a market",
      "  steadymatch validate market.json\n"
      "  steadymatch validate --applicants students.csv --programs projects.csv");
}

}  // namespace steadymatch::cli
