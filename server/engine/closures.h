// A matching's own closures and reversions are recorded as changes of capacity.

#ifndef STEADYMATCH_SERVER_ENGINE_CLOSURES_H_
#define STEADYMATCH_SERVER_ENGINE_CLOSURES_H_

#include <vector>

#include "steadymatch/core/round/own_settlement.h"
#include "steadymatch/server/engine/write/write_results.h"

namespace steadymatch::server {

// Adds to `departures`, and returns the programs that it concerns, rising.
std::vector<Agent> KeepOwnSettlement(const Market& market, const Matching& matching,
                                     const SeatsByProgram& allowed, EmptyProgram empty_program,
                                     Departures& departures);

void WarnOfOtherClosures(const Round& round, const std::vector<Agent>& programs,
                         Warnings& warnings);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_CLOSURES_H_
