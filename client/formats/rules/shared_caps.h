// Shared caps, from a file of their own or from the programs' rule cells.

#ifndef STEADYMATCH_CLIENT_FORMATS_RULES_SHARED_CAPS_H_
#define STEADYMATCH_CLIENT_FORMATS_RULES_SHARED_CAPS_H_

#include <vector>

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/market/input.h"

namespace steadymatch::formats {

struct SharedCaps {
  bool have_lists() const { return !lists.names.empty(); }

  Lists lists;
  std::vector<std::vector<int>> programs;  // By cap.
  std::vector<bool> has_own_list;          // By cap, once they are added to the market.
};

// Before the sides are joined.
SharedCaps ReadSharedCaps(const ImportOptions& options, Inputs& inputs, const Lists& applicants,
                          const Lists& programs, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RULES_SHARED_CAPS_H_
