// A market has only the order of a program's classes or scores. Its `rank_labels` keep the numbers
// as the organiser wrote them, so that an explanation does not call priority class 3 "rank 2".

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_RANK_LABELS_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_RANK_LABELS_H_

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/rules/shared_caps.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

// Adds none where the ranks say it all. REQUIRES that `market` has these programs and caps.
void AddRankLabels(const Lists& applicants, const Lists& programs, const SharedCaps& caps,
                   v1::Market& market);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_RANK_LABELS_H_
