// Reads the two sides' files, each as evidence for the other: the programs' ids show which of the
// applicants' columns hold choices, and the choices show which of the programs' columns holds ids.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_SIDES_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_SIDES_H_

#include <string>

#include "steadymatch/client/formats/findings.h"
#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/market/input.h"
#include "steadymatch/client/formats/text/name_set.h"

namespace steadymatch::formats {

struct Sides {
  Lists applicants;
  Lists programs;
  bool lacks_programs = false;  // No file but perhaps the capacities' lists them.
  std::string capacities_path;  // Empty if they have no file or part of their own.
};

// `findings` gets the faults of files that cannot be opened. The lists have their own.
Sides ReadSides(const ImportOptions& options, Inputs& inputs, Findings& findings);

NameSet IdsOf(const Lists& lists);
NameSet NamesIn(const Lists& lists);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_SIDES_H_
