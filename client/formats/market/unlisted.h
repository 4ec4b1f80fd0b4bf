// Gives a place to those whose choices are all full, or who gave none.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_UNLISTED_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_UNLISTED_H_

#include "steadymatch/client/formats/findings.h"
#include "steadymatch/client/formats/lists/lists.h"

namespace steadymatch::formats {

// Ends each applicant's list with a tie of the programs that she does not list, unless either has
// struck the other out. Each program puts such applicants after all who list it, so that nobody
// loses a chosen place to one who did not ask for it.
//
// REQUIRES: the names are resolved, the entries sorted, and the programs have their lists.
void AcceptUnlisted(Lists& applicants, Lists& programs, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_UNLISTED_H_
