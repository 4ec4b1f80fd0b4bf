// The content of --output for a matching or waiting lists: JSON, CSV or a workbook.

#ifndef STEADYMATCH_CLIENT_CLI_OUTPUT_RESULT_FILES_H_
#define STEADYMATCH_CLIENT_CLI_OUTPUT_RESULT_FILES_H_

#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "steadymatch/client/cli/calls/market_handle.h"
#include "steadymatch/v1/matching.pb.h"
#include "steadymatch/v1/waiting_list.pb.h"

namespace steadymatch::cli {

// OK if the path's extension gives a format, so that a command can fail before it solves. "-" is
// CSV on standard output.
absl::Status CheckResultPath(const std::string& path);

// A workbook also has the waiting lists, in this order.
absl::StatusOr<std::string> ResultFile(const std::string& path, const v1::Matching& matching,
                                       const MarketHandle& market, v1::WaitingOrder order);
absl::StatusOr<std::string> ResultFile(const std::string& path, const v1::WaitingLists& lists,
                                       const MarketHandle& market);

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_OUTPUT_RESULT_FILES_H_
