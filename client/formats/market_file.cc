#include "steadymatch/client/formats/market_file.h"

#include <utility>

#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::formats {

absl::Status ReadMarketFile(const std::string& path, v1::Market& market, SerializedParts* parts) {
  ASSIGN_OR_RETURN(std::string bytes, ReadFile(path));
  absl::Status status = parts == nullptr
                            ? ParseJson(std::move(bytes), DisplayPath(path), market)
                            : ParseJson(std::move(bytes), DisplayPath(path), market, *parts);
  for (const char* extension : {".csv", ".tsv", ".xlsx", ".txt", ".yaml", ".yml"}) {
    if (!status.ok() && HasExtension(path, extension)) {
      return InvalidField(DisplayPath(path),
                          "a market file is JSON; give other files as --applicants and --programs");
    }
  }
  return status;
}

absl::StatusOr<v1::LeaveModel> ReadLeaveModelFile(const std::string& path) {
  ASSIGN_OR_RETURN(std::string bytes, ReadFile(path));
  v1::LeaveModel model;
  RETURN_IF_ERROR(ParseJson(std::move(bytes), DisplayPath(path), model));
  return model;
}

std::string MarketToJson(const v1::Market& market) { return ToJson(market, Zeros::kOmit); }

}  // namespace steadymatch::formats
