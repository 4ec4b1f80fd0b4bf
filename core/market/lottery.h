// The numbers that break ties. docs/model.md says how to audit them.

#ifndef STEADYMATCH_CORE_MARKET_LOTTERY_H_
#define STEADYMATCH_CORE_MARKET_LOTTERY_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "steadymatch/core/base/sha256.h"
#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/core/market/roster.h"

namespace steadymatch {

// For the agents of one roster, which must outlive it. The lower number wins.
class Lottery {
 public:
  // REQUIRES a tie-break that is a lottery.
  Lottery(TieBreak tie_break, uint64_t seed, const Roster& entrants);

  // In the list of whoever has the id `lister`.
  uint64_t NumberOf(Agent entrant, const std::string& lister);

 private:
  uint64_t Draw(const std::string& ticket);

  const bool draws_for_each_list_;
  const Roster& entrants_;
  const std::string prefix_;
  std::vector<std::optional<uint64_t>> drawn_;
  Sha256 hash_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_LOTTERY_H_
