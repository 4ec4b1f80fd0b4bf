// Tries the flags that may cure a failed import, so that only those that work are suggested.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_REMEDY_TRIALS_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_REMEDY_TRIALS_H_

#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "steadymatch/client/formats/findings.h"
#include "steadymatch/client/formats/import_options.h"

namespace steadymatch::formats {

// How one run of the import ended.
struct ImportOutcome {
  Findings findings;
  bool is_readable = false;  // Any faults are in single cells.
  int64_t applicant_count = 0;
  std::string applicant_example;
  std::string program_example;
  // If there are any, the run has stopped, and must be repeated with these as --group-columns.
  std::vector<std::string> group_columns;
};

// Lines for a person: each set of flags that works, with an agent as it is then read. A flag that
// only leads to another doubt is followed up. `run` is called at most `most_runs` times.
std::vector<std::string> TryRemedies(const ImportOptions& options, const Findings& failure,
                                     int most_runs,
                                     absl::FunctionRef<ImportOutcome(const ImportOptions&)> run);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_REMEDY_TRIALS_H_
