// What a rematch changes for each applicant.

#ifndef STEADYMATCH_CORE_MARKET_CHANGES_H_
#define STEADYMATCH_CORE_MARKET_CHANGES_H_

#include <vector>

#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

// steadymatch.v1.ChangeKind describes these.
enum class ChangeKind { kMoved, kPlaced, kDisplaced, kLeft };

struct Change {
  Agent applicant;
  Entry from;
  Entry to;
  ChangeKind kind;
};

// By applicant.
std::vector<Change> ChangesBetween(const Market& market, const Matching& published,
                                   const Matching& repaired, const Departures& departures);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_CHANGES_H_
