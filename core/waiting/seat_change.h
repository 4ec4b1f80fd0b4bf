// One step of a waiting-list repair. A repair's steps, in order, are its whole result.

#ifndef STEADYMATCH_CORE_WAITING_SEAT_CHANGE_H_
#define STEADYMATCH_CORE_WAITING_SEAT_CHANGE_H_

#include "steadymatch/core/market/side.h"

namespace steadymatch {

// Both places are entries of her list, or kUnplaced.
struct SeatChange {
  Agent applicant;
  Entry from;
  Entry to;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_SEAT_CHANGE_H_
