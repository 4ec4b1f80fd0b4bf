// A cap needs one list for all its programs. It is its own, if the file gives one; or else the one
// that its programs agree on; or else, if they have none, all who apply, by merit or tied.

#ifndef STEADYMATCH_CLIENT_FORMATS_RULES_CAP_LISTS_H_
#define STEADYMATCH_CLIENT_FORMATS_RULES_CAP_LISTS_H_

#include "steadymatch/client/formats/rules/shared_caps.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

// After the sides are joined. `market` has the programs, in the same order; those of a cap lose
// their own lists. `caps` is left with the lists that the market got.
void AddSharedCaps(SharedCaps& caps, const Lists& applicants, const Lists& programs,
                   v1::Market& market, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RULES_CAP_LISTS_H_
