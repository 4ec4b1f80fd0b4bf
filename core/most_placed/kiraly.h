// A large stable matching in nearly linear time (Kiraly, Algorithmica 60(1), 2011).
//
// It is deferred acceptance with a second chance: an applicant whom all have refused goes down her
// list again, and now wins her ties against those on their first way down. Where only programs have
// ties, it places at least two thirds of the most that can be.

#ifndef STEADYMATCH_CORE_MOST_PLACED_KIRALY_H_
#define STEADYMATCH_CORE_MOST_PLACED_KIRALY_H_

#include "steadymatch/core/exact/bidders.h"

namespace steadymatch {

// No pair blocks it strictly. REQUIRES a round without couples.
Choices Kiraly(const Bidders& bidders);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MOST_PLACED_KIRALY_H_
