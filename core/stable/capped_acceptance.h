// Deferred acceptance under shared caps: the two algorithms of Abraham, Irving and Manlove (J.
// Discrete Algorithms 5(1), 2007), whose students, projects and lecturers are applicants, programs
// and caps. A program in no cap is a cap of its own.
//
// Applicants propose: a program that is above its capacity rejects its worst applicant, and else a
// cap that is above its capacity does. Invariant: neither takes anyone at or after the last whom it
// rejected. Complexity: linear in the list entries.
//
// Programs propose: a cap with room makes an offer to its best applicant who prefers one of its
// programs with a free seat to her place. She accepts, and her old cap has room. Invariant:
// applicants only gain, so no program looks at one twice. Complexity: the same, but for a
// logarithm.
//
// With ann: [kiln], bob: [loom], and one seat for a cap over both that prefers bob: kiln holds ann,
// and loses her when loom takes bob.

#ifndef STEADYMATCH_CORE_STABLE_CAPPED_ACCEPTANCE_H_
#define STEADYMATCH_CORE_STABLE_CAPPED_ACCEPTANCE_H_

#include "steadymatch/core/round/round.h"

namespace steadymatch {

// The stable matching that the proposing side likes best. REQUIRES a market without reserves.
Matching CappedAcceptance(const Round& round, Role proposers);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_CAPPED_ACCEPTANCE_H_
