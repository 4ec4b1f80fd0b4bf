// Whom a program with a free seat admits, in a market with couples: the first on its list who can
// move now.
//
// A couple can if it prefers a pair in which each member has a free seat to go to, or stays, or
// does without a place. One may also take over the other's seat, if its program ranks him higher.
// Two who would come to one program together have their turn where the lower ranked of them stands.
// A couple that needs a seat at a second program lets whoever is before it there go first, unless
// couples are before each other in a circle.
//
// Nobody is displaced, so a couple that was passed over may later block with a program that has
// given its seat to someone lower. Complexity: each offer reads the lists of the couples who are
// before the first single.

#ifndef STEADYMATCH_CORE_WAITING_COUPLE_LINE_H_
#define STEADYMATCH_CORE_WAITING_COUPLE_LINE_H_

#include <optional>

#include "steadymatch/core/waiting/next_in_line.h"

namespace steadymatch {

// The next admission after a change at `program`, which may be to another program. REQUIRES a free
// seat there.
std::optional<Intake> NextWithCouples(Agent program, const Seating& seating,
                                      NextInLine& next_in_line);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_COUPLE_LINE_H_
