// Shared caps, from a file of their own or from the programs' rule cells.
//
// A cap needs one list for all its programs. It is its own, if the file gives one; or else the one
// that its programs agree on; or else, if they have none, all who apply, by merit or tied.

#ifndef STEADYMATCH_CLIENT_FORMATS_RULES_SHARED_CAPS_H_
#define STEADYMATCH_CLIENT_FORMATS_RULES_SHARED_CAPS_H_

#include <vector>

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/market/input.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

struct SharedCaps {
  bool have_lists() const { return !lists.names.empty(); }

  Lists lists;
  std::vector<std::vector<int>> programs;  // By cap.
};

// Before the sides are joined.
SharedCaps ReadSharedCaps(const ImportOptions& options, Inputs& inputs, const Lists& applicants,
                          const Lists& programs, Findings& findings);

// After it. `market` has the programs, in the same order; those of a cap lose their own lists.
void AddSharedCaps(SharedCaps caps, const Lists& applicants, const Lists& programs,
                   v1::Market& market, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RULES_SHARED_CAPS_H_
