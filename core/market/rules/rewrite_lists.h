// The step of Market::Create that writes rules into the lists. A guaranteed place becomes the last
// on its applicant's list and the first on its program's. Each program of a shared cap gets the
// part of the cap's list that applies to it, with the cap's ranks, costs and tie-break. Each
// member of a couple gets her own side of its list.

#ifndef STEADYMATCH_CORE_MARKET_RULES_REWRITE_LISTS_H_
#define STEADYMATCH_CORE_MARKET_RULES_REWRITE_LISTS_H_

#include <cstdint>

#include "steadymatch/core/market/rules/rules.h"
#include "steadymatch/core/market/submitted_lists.h"

namespace steadymatch {

// Also sets SharedCap::applicants. Returns the number of the caps' entries that are left out
// because the applicant lists none of the cap's programs. REQUIRES rules and lists without faults.
int64_t RewriteLists(const MarketSpec& spec, const AgentSources& agents,
                     const BySide<const Roster*>& ids, const SubmittedLists& cap_lists,
                     Rules& rules, BySide<SubmittedLists>& lists);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_RULES_REWRITE_LISTS_H_
