// The steps of LoadMatching, which loading for an amended market shares.

#ifndef STEADYMATCH_SERVER_ENGINE_READ_READ_MATCHING_H_
#define STEADYMATCH_SERVER_ENGINE_READ_READ_MATCHING_H_

#include <string>

#include "absl/status/status.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/round/round.h"
#include "steadymatch/server/engine/engine.h"

namespace steadymatch::server {

absl::Status CheckWhole(const v1::Matching& matching, const std::string& field);

// Places the pair, or says why that cannot be.
absl::Status Place(const Round& round, const v1::Assignment& assignment, Matching& matching);

// REQUIRES feasible pairs. What only the message can tell is left to the caller.
LoadedMatching LoadedMatchingOf(const Audit& audit, bool is_first_round);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_READ_READ_MATCHING_H_
