// How a command hands over its answer: as a summary, as JSON, or in a file.

#ifndef STEADYMATCH_CLIENT_CLI_OUTPUT_OUTPUT_H_
#define STEADYMATCH_CLIENT_CLI_OUTPUT_OUTPUT_H_

#include <CLI/CLI.hpp>
#include <functional>
#include <string>

#include "absl/status/status.h"
#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/client/cli/output/summaries.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::cli {

// Adds the flag that answers a warning, where there is one. `summarized` leaves out what a summary
// says itself.
void PrintWarnings(const google::protobuf::RepeatedPtrField<v1::Warning>& warnings,
                   bool summarized);

class OutputFlags {
 public:
  void AddJsonTo(CLI::App& app);
  // --output, which may not be one of the command's inputs.
  void AddFileTo(CLI::App& app, const std::string& description);
  void AddTableFileTo(CLI::App& app);
  // Both, for a command whose answer is a matching.
  void AddForMatchingTo(CLI::App& app);

  bool json() const { return json_; }
  const std::string& path() const { return path_; }

  // The warnings, then the JSON or the summary.
  template <typename Response>
  absl::Status Show(const Response& response) const {
    return Show(response, [](const Response& answer) { return Summarize(answer); });
  }
  template <typename Response, typename Summarizer>
  absl::Status Show(const Response& response, Summarizer summarize) const {
    if constexpr (requires { response.warnings(); }) PrintWarnings(response.warnings(), !json_);
    return Print(json_ ? formats::ToJson(response) : summarize(response));
  }

  // These write --output first.
  absl::Status ShowMatching(const v1::Matching& matching, const MarketHandle& market,
                            v1::WaitingOrder order = v1::WAITING_ORDER_UNSPECIFIED,
                            std::string (*summarize)(const v1::Matching&) = Summarize) const;
  absl::Status ShowWaitingLists(const v1::WaitingLists& lists, const MarketHandle& market) const;
  // The model goes to --output or standard output, and the rates to standard error.
  absl::Status ShowFit(const v1::LeaveModelFit& fit) const;

  // To --output, or else to standard output.
  absl::Status Write(const std::string& content) const;

 private:
  absl::Status WriteFile(const std::function<absl::StatusOr<std::string>()>& content) const;

  bool json_ = false;
  std::string path_;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_OUTPUT_OUTPUT_H_
