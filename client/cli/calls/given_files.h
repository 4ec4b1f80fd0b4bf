// The files of matchings and departures that a request is filled from. The service names a fault by
// the request's field; this puts it back into the file and the row.

#ifndef STEADYMATCH_CLIENT_CLI_CALLS_GIVEN_FILES_H_
#define STEADYMATCH_CLIENT_CLI_CALLS_GIVEN_FILES_H_

#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "steadymatch/client/cli/flags/market_flags.h"
#include "steadymatch/client/formats/results/origins.h"
#include "steadymatch/v1/market.pb.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::cli {

class GivenFiles {
 public:
  // Puts --matching, a file or a saved matching's name, into a request. `within` is the path of the
  // request in a larger one, such as "seasons[0].".
  template <typename Request>
  absl::Status SetMatching(const std::string& argument, Request& request,
                           const std::string& within = "") {
    if (!IsResourceName(argument)) {
      return ReadMatching(argument, within + "inline_matching.",
                          *request.mutable_inline_matching());
    }
    request.set_matching(argument);
    return absl::OkStatus();
  }
  // `field` ends in a point.
  absl::Status ReadMatching(const std::string& path, const std::string& field,
                            v1::Matching& matching);

  // Reads --departures, and says on standard error what it found.
  absl::StatusOr<v1::Departures> ReadDepartures(const std::string& path,
                                                const std::string& within = "");

  // For a field that a flag has filled.
  void NameField(const std::string& field, const std::string& flag) { flags_[field] = flag; }

  // The service's refusal with the places in the files, and the nearest names. `market` is called
  // only if a name is unknown. `advice` is added if a fault is in the matching's pairs.
  absl::Status Explain(const absl::Status& refusal,
                       absl::FunctionRef<absl::StatusOr<v1::Market>()> market,
                       const std::string& advice = "") const;

 private:
  struct File {
    std::string field;   // What it fills, ending in a point.
    std::string prefix;  // Of the paths in `origins`.
    formats::Origins origins;
  };

  // Empty if the field was not filled from here.
  std::string Locate(const std::string& field) const;

  std::vector<File> files_;
  absl::flat_hash_map<std::string, std::string> flags_;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_CALLS_GIVEN_FILES_H_
