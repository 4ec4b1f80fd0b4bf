// The step of Market::Create that checks the rules and puts them in numbers.

#ifndef STEADYMATCH_CORE_MARKET_RULES_READ_RULES_H_
#define STEADYMATCH_CORE_MARKET_RULES_READ_RULES_H_

#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/market/agent_source.h"
#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/core/market/rules/rules.h"

namespace steadymatch {

// All but the lists of the shared caps. The result is of use only if nothing was added to `faults`.
Rules ReadRules(const MarketSpec& spec, const AgentSources& agents, const Roster& applicants,
                const Roster& programs, Faults& faults);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_RULES_READ_RULES_H_
