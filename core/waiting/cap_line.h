// Whom a shared cap admits from the waiting lists of its programs.
//
// While the cap has room, it takes the best who waits at any of its programs that has a free seat.
// While it is full, such a seat can go only to someone who moves within the cap. These are the
// offers of the lecturer-oriented algorithm (Abraham, Irving and Manlove, J. Discrete Algorithms
// 5(1), 2007), and so a stable matching stays stable. Complexity: linear in the cap's programs for
// an admission, and in one program's list for a move within.

#ifndef STEADYMATCH_CORE_WAITING_CAP_LINE_H_
#define STEADYMATCH_CORE_WAITING_CAP_LINE_H_

#include <optional>

#include "steadymatch/core/waiting/next_in_line.h"

namespace steadymatch {

// The next admission after a change at `program`, which may be to another program of its cap.
std::optional<Intake> NextUnderCap(Agent program, Seating& seating, NextInLine& next_in_line);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_CAP_LINE_H_
