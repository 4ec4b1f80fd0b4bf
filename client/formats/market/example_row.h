// Shows one agent as it was understood, so that a misreading is seen at a glance.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_EXAMPLE_ROW_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_EXAMPLE_ROW_H_

#include <string>

#include "steadymatch/client/formats/lists/lists.h"

namespace steadymatch::formats {

// The first with a list of two, or else the first. REQUIRES: there is an agent.
const ListOwner& ExampleAgent(const Lists& lists);

// "Ines: 1st Kiln, 2nd Loom = Mill", or "Kiln (2 seats)". For lists that are not yet joined.
std::string DescribeAgent(const ListOwner& agent, const Lists& lists);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_EXAMPLE_ROW_H_
