// Finds the agents that the names in one side's lists stand for.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_RESOLVE_NAMES_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_RESOLVE_NAMES_H_

#include "steadymatch/client/formats/findings.h"
#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/core/market/role.h"

namespace steadymatch::formats {

// Turns the names into indices of `other`'s agents, and the values into keys by which lower is
// better. A name that fits nobody is a fault.
void ResolveNames(Lists& lists, const Lists& other, Role other_role, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_RESOLVE_NAMES_H_
