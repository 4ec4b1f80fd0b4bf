// A publication tried on sampled seasons with the real repair, the waiting list.

#ifndef STEADYMATCH_CORE_OVERBOOKING_REHEARSAL_H_
#define STEADYMATCH_CORE_OVERBOOKING_REHEARSAL_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/round/publication.h"

namespace steadymatch {

// Where applicants ended, as numbers of seasons.
struct EndPlaces {
  int32_t seasons = 0;
  std::vector<int32_t> stays;    // By applicant.
  std::vector<int32_t> ends_at;  // By her entry.
};

struct Rehearsal {
  // Means over the seasons.
  double moves = 0;
  double extra_seats = 0;
  // Whether the mean share of overfull programs is within the risk, with room for sampling error.
  bool keeps_promise = false;

  // By program: how many more it could have held without ending overfull too often. Negative if it
  // held too many.
  std::vector<int32_t> spare_offers;
  EndPlaces end_places;
};

// `seasons` are equally likely, and `published` is of the market's first round.
absl::StatusOr<Rehearsal> Rehearse(const Market& market, const Publication& published,
                                   WaitingOrder order, const Scenarios& seasons, double risk,
                                   Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_OVERBOOKING_REHEARSAL_H_
