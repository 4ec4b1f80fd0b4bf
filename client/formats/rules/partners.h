// Who is in a couple with whom. A column says so in one of two ways: each member names the other,
// or the two have the same label.

#ifndef STEADYMATCH_CLIENT_FORMATS_RULES_PARTNERS_H_
#define STEADYMATCH_CLIENT_FORMATS_RULES_PARTNERS_H_

#include <vector>

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/core/market/market_spec.h"

namespace steadymatch::formats {

// Indices of applicants, in the order of the file. Unless `is_named_by_flag`, a column of partners
// that names no applicant at all is passed over with a warning. So is a column that is not read,
// but may be meant as one.
std::vector<ByMember<int>> FindPartners(const Lists& applicants, bool is_named_by_flag,
                                        Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RULES_PARTNERS_H_
