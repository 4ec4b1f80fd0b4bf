// What an overbooked matching saves and risks, measured on seasons that its search has not seen.

#ifndef STEADYMATCH_CORE_OVERBOOKING_PRICE_H_
#define STEADYMATCH_CORE_OVERBOOKING_PRICE_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/overbooking/overbook.h"
#include "steadymatch/core/season/season_figures.h"

namespace steadymatch {

// steadymatch.v1.Overbooking describes these.
struct OverbookingPrice {
  struct UnderOrder {
    WaitingOrder order;
    SeasonFigures overbooked;
    SeasonFigures plain;
    SeasonFigures overbooked_if_half_leave;
    SeasonFigures plain_if_half_leave;
  };

  int32_t seasons = 0;
  std::vector<UnderOrder> orders;
};

// Beside `plain`, the applicant-optimal matching for the real capacities.
absl::StatusOr<OverbookingPrice> PriceOf(const Market& market, const Matching& overbooked,
                                         const Matching& plain, const OverbookOptions& options,
                                         const Scenarios& leave_model, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_OVERBOOKING_PRICE_H_
