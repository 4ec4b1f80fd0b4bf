// Gives agents their capacities and leave probabilities, and makes a leave model of the latter.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_AGENT_QUANTITIES_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_AGENT_QUANTITIES_H_

#include <optional>

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/market/quantity_file.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

// The file overrides a column of the agents' own.
void ApplyQuantities(const QuantityFile& file, Quantity quantity, Lists& applicants,
                     Lists& programs, Findings& findings);

// Where some programs have a capacity, one without is a fault, unless there is a default.
void CompleteCapacities(std::optional<int> default_capacity, Lists& programs, Findings& findings);

void SetLeaveModel(Leavers leavers, const Lists& applicants, const Lists& programs,
                   v1::Market& market, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_AGENT_QUANTITIES_H_
