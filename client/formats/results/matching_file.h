// Matchings and departures as files: JSON, or a table that a spreadsheet opens. docs/results.md
// gives the columns.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_MATCHING_FILE_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_MATCHING_FILE_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "steadymatch/client/formats/results/origins.h"
#include "steadymatch/client/formats/results/result_table.h"
#include "steadymatch/v1/leave_model.pb.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::formats {

// What a reader can tell beside the content.
struct FileDetails {
  Origins origins;              // By the paths of a Matching's fields.
  std::string ignored_columns;  // Their headings, for a person.
};

// Read JSON, CSV, TSV or xlsx, told apart by content. JSON keeps `partial`, which the service
// refuses; a table of changes alone is refused here. `details` may be null.
absl::StatusOr<v1::Matching> ReadMatchingFile(const std::string& path, FileDetails* details);
absl::StatusOr<v1::Departures> ReadDeparturesFile(const std::string& path, FileDetails* details);

// The same for the bytes of the file `source`.
absl::StatusOr<v1::Matching> ParseMatching(std::string bytes, std::string_view source,
                                           FileDetails* details = nullptr);
absl::StatusOr<v1::Departures> ParseDepartures(std::string bytes, std::string_view source,
                                               FileDetails* details = nullptr);

// A row for each applicant, each program that left, each changed capacity and each overfull
// program. With changes, rows also give the previous program and the kind of change. A partial
// matching gives the changes and the departures, under a header that cannot be taken for a whole
// matching's.
ResultTable TableOf(const v1::Matching& matching);
std::string MatchingToCsv(const v1::Matching& matching);

// Ends the heading of a column that a result carries along, if it could be taken for one of the
// matching's own.
inline constexpr std::string_view kCarriedSuffix = " (input)";

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_MATCHING_FILE_H_
