// The promises of the waiting-list policy, by their definitions.

#ifndef STEADYMATCH_TESTS_CORE_WAITING_PROMISES_H_
#define STEADYMATCH_TESTS_CORE_WAITING_PROMISES_H_

#include <string>

#include "steadymatch/tests/core/plain_market.h"

namespace steadymatch::testing {

// The first promise that the repair breaks; empty if it keeps all.
std::string BrokenPromise(const PlainMarket& market, const Places& published,
                          const Departures& gone, const Places& repaired);

}  // namespace steadymatch::testing

#endif  // STEADYMATCH_TESTS_CORE_WAITING_PROMISES_H_
