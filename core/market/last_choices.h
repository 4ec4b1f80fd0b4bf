// Where each applicant's own choices end, and the programs that were added for her begin: her
// unlisted ones, and the guaranteed one of an applicant who listed nothing.

#ifndef STEADYMATCH_CORE_MARKET_LAST_CHOICES_H_
#define STEADYMATCH_CORE_MARKET_LAST_CHOICES_H_

#include <cstdint>
#include <vector>

#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/market/rules/rules.h"
#include "steadymatch/core/market/submitted_lists.h"

namespace steadymatch {

// By applicant, the worst rank that can be a choice of her own; empty if nothing was added for
// anyone. REQUIRES valid rules, and the applicants' lists before the rules rewrite them.
std::vector<int32_t> FindLastChoices(const MarketSpec& spec, const Roster& applicants,
                                     const Rules& rules, const SubmittedLists& lists,
                                     Faults& faults);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_LAST_CHOICES_H_
