// A matching as the sheets that an organiser hands out: by applicant, by program, and the waiting
// lists, each with what the input's other columns say of the people in it.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_HANDOUT_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_HANDOUT_H_

#include <vector>

#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/client/formats/results/result_table.h"
#include "steadymatch/v1/market.pb.h"
#include "steadymatch/v1/matching.pb.h"
#include "steadymatch/v1/waiting_list.pb.h"

namespace steadymatch::formats {

// The first sheet reads back as the matching. A partial matching has only that one.
std::vector<ResultTable> HandoutOf(const v1::Matching& matching, const v1::WaitingLists& lists,
                                   const v1::Market& market, const Account& account);

ResultTable HandoutOf(const v1::WaitingLists& lists, const Account& account);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_HANDOUT_H_
