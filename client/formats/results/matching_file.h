// Matchings and departures as files: JSON, or a table that a spreadsheet opens. docs/files.md gives
// the columns.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_MATCHING_FILE_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_MATCHING_FILE_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "steadymatch/v1/leave_model.pb.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::formats {

// Read JSON, CSV, TSV or xlsx, told apart by content. JSON keeps `partial`, which the service
// refuses; a table of changes alone is refused here. `ignored_columns` gets their headings, for a
// person.
absl::StatusOr<v1::Matching> ReadMatchingFile(const std::string& path);
absl::StatusOr<v1::Departures> ReadDeparturesFile(const std::string& path,
                                                  std::string* ignored_columns = nullptr);

// The same for the bytes of the file `source`.
absl::StatusOr<v1::Matching> ParseMatching(std::string bytes, std::string_view source);
absl::StatusOr<v1::Departures> ParseDepartures(std::string bytes, std::string_view source,
                                               std::string* ignored_columns = nullptr);

// A row for each applicant, each program that left, each changed capacity and each overfull
// program. With changes, rows also give the previous program and the kind of change. A partial
// matching gives the changes and the departures, under a header that cannot be taken for a whole
// matching's.
std::string MatchingToCsv(const v1::Matching& matching);

// OK if WriteMatchingFile() knows the path's format, so that a command can fail before it solves.
absl::Status CheckMatchingPath(std::string_view path);

// Writes CSV or JSON, as the path's extension says, atomically. "-" is CSV on standard output.
absl::Status WriteMatchingFile(const std::string& path, const v1::Matching& matching);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_MATCHING_FILE_H_
