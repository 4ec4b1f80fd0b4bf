// Signs, in the joined lists, that a file was misread although every cell made sense.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_PLAUSIBILITY_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_PLAUSIBILITY_H_

#include <vector>

#include "steadymatch/client/formats/findings.h"
#include "steadymatch/client/formats/lists/lists.h"

namespace steadymatch::formats {

// A fault if almost nobody can be placed, and a warning if many cannot. `mutual_counts` has, for
// each applicant, the number of programs with which she lists each other.
void CheckMostCanBePlaced(const Lists& applicants, const Lists& programs,
                          const std::vector<int>& mutual_counts, Findings& findings);

// A form gives the boxes that were ticked in its own order, which then looks like everybody's
// ranking.
void WarnOfTickedLists(const Lists& applicants, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_PLAUSIBILITY_H_
