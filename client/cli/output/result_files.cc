#include "steadymatch/client/cli/output/result_files.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/client/formats/results/handout.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/client/formats/results/waiting_list_file.h"
#include "steadymatch/client/formats/results/workbook_writer.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

// Whole if they fit a sheet, and else the same number from the top of each.
absl::StatusOr<v1::WaitingLists> WaitingListsForSheet(const v1::Matching& matching,
                                                      const MarketHandle& market,
                                                      v1::WaitingOrder order) {
  v1::GetWaitingListsRequest request;
  *request.mutable_inline_matching() = matching;
  request.set_waiting_order(order);
  request.set_max_applicants(0);
  ASSIGN_OR_RETURN(const v1::WaitingLists counts,
                   market.Ask(&client::Client::GetWaitingLists, request));
  int64_t waiting = 0;
  for (const v1::WaitingList& list : counts.programs()) waiting += list.waiting_count();
  request.clear_max_applicants();
  if (waiting > formats::kMostSheetRows) {
    request.set_max_applicants(formats::kMostSheetRows / counts.programs_size());
    Warn(absl::StrCat(
        "The workbook has room for only the first ", request.max_applicants(),
        " of each waiting list; `steadymatch waiting-lists` writes them whole as CSV."));
  }
  return market.Ask(&client::Client::GetWaitingLists, std::move(request));
}

}  // namespace

absl::Status CheckResultPath(const std::string& path) {
  for (const char* extension : {".csv", ".json", ".xlsx"}) {
    if (path == "-" || formats::HasExtension(path, extension)) return absl::OkStatus();
  }
  return InvalidField(formats::DisplayPath(path),
                      "the name must end in .csv, .xlsx or .json, which sets the format");
}

absl::StatusOr<std::string> ResultFile(const std::string& path, const v1::Matching& matching,
                                       const MarketHandle& market, v1::WaitingOrder order) {
  if (formats::HasExtension(path, ".json")) return formats::ToJson(matching);
  if (!formats::HasExtension(path, ".xlsx")) return formats::MatchingToCsv(matching);
  v1::WaitingLists lists;
  if (!matching.partial()) {
    ASSIGN_OR_RETURN(lists, WaitingListsForSheet(matching, market, order));
  }
  ASSIGN_OR_RETURN(const v1::Market content, market.Content());
  return formats::ToWorkbook(formats::HandoutOf(matching, lists, content, market.account()));
}

absl::StatusOr<std::string> ResultFile(const std::string& path, const v1::WaitingLists& lists,
                                       const MarketHandle& market) {
  if (formats::HasExtension(path, ".json")) return formats::ToJson(lists);
  if (!formats::HasExtension(path, ".xlsx")) return formats::ToCsv(formats::TableOf(lists));
  return formats::ToWorkbook({formats::HandoutOf(lists, market.account())});
}

}  // namespace steadymatch::cli
