// Imports from files in memory, and gives results in a form that is short to compare.

#ifndef STEADYMATCH_TESTS_FORMATS_IMPORT_SUPPORT_H_
#define STEADYMATCH_TESTS_FORMATS_IMPORT_SUPPORT_H_

#include <map>
#include <string>

#include "steadymatch/client/formats/import.h"

namespace steadymatch::formats {

using Files = std::map<std::string, std::string>;

struct Outcome {
  v1::Market market;
  // "ann: north south | north*2: ann=1 bob=1", with costs and capacities where they are set. After
  // a failure, the faults, a line each.
  std::string text;
  std::string account;
};

// Paths that `options` leave empty are set from the files' first letters: a for the applicants, p
// for the programs, c for the capacities and l for leave probabilities.
Outcome Import(const Files& files, ImportOptions options = {});

std::string FaultLines(const absl::Status& status);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_TESTS_FORMATS_IMPORT_SUPPORT_H_
