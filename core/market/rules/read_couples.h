// The step of Market::Create that checks the couples and puts them in numbers.

#ifndef STEADYMATCH_CORE_MARKET_RULES_READ_COUPLES_H_
#define STEADYMATCH_CORE_MARKET_RULES_READ_COUPLES_H_

#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/market/agent_source.h"
#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/core/market/rules/rules.h"

namespace steadymatch {

// Sets `couples` and `couple_of`. REQUIRES that the guarantees have been read. The result is of use
// only if nothing was added to `faults`.
void ReadCouples(const MarketSpec& spec, const AgentSources& agents, const Roster& applicants,
                 const Roster& programs, Rules& rules, Faults& faults);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_RULES_READ_COUPLES_H_
