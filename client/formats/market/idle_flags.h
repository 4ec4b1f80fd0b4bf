// A flag that had no effect shows that the files were not read as the user thinks.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_IDLE_FLAGS_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_IDLE_FLAGS_H_

#include "steadymatch/client/formats/findings.h"
#include "steadymatch/client/formats/market/sides.h"

namespace steadymatch::formats {

// Adds a fault for each. `options` are as they were given.
void RefuseIdleFlags(const ImportOptions& options, const Sides& sides, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_IDLE_FLAGS_H_
