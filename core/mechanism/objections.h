// Which options go together, and with which rules. The table in docs/rules.md is this file in
// words.

#ifndef STEADYMATCH_CORE_MECHANISM_OBJECTIONS_H_
#define STEADYMATCH_CORE_MECHANISM_OBJECTIONS_H_

#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/mechanism/options.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {

// What no mechanism can do. Each fault names the option as the API does.
Faults ObjectionsIn(const Market& market, const SolveOptions& options);
Faults ObjectionsIn(const Round& round, const RepairOptions& options);
Faults ObjectionsToImprovingTies(const Market& market);
Faults ObjectionsToMostPlaced(const Market& market);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_OBJECTIONS_H_
