// What the searches for couples and for the most placed have found out, as protos.

#ifndef STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_SEARCHES_H_
#define STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_SEARCHES_H_

#include <optional>

#include "steadymatch/core/most_placed/most_placed.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::server {

v1::CoupleSearch WriteCoupleSearch(const CoupleSearch& search);
CoupleSearch ReadCoupleSearch(const v1::CoupleSearch& search);

// With a warning if the matching is not stable. REQUIRES its statistics.
void AddCoupleSearch(const std::optional<CoupleSearch>& search, const Market& market,
                     v1::Matching& matching);

v1::MostPlaced WriteMostPlaced(const MostPlaced& found);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_SEARCHES_H_
