// The reduction of a market with reserves to a plain one, whose programs are the blocks of
// choice.h.
//
// An applicant lists the blocks of each program side by side, in the order in which she tries them,
// and all at that program's rank and cost. A block lists its program's applicants by tier, and
// keeps the program's costs. Deferred acceptance among one program's blocks then goes through the
// stages of its choice, and no other seating of a cohort is stable. So the stable matchings of the
// two markets correspond one to one, with the same costs.
//
// A program's number is that of its open block, and all reserves come after the last program. So
// ids, leave models and departures name programs in both markets alike.

#ifndef STEADYMATCH_CORE_MARKET_RULES_BLOCKS_H_
#define STEADYMATCH_CORE_MARKET_RULES_BLOCKS_H_

#include <vector>

#include "steadymatch/core/market/rules/choice.h"

namespace steadymatch {

// What Market::SplitIntoBlocks() leaves for finding the way back.
struct BlockIndex {
  Agent NumberOf(Agent program, Block block) const {
    return block == kOpenBlock ? program : first_reserve[program] + block;
  }
  size_t MemoryBytes() const { return BytesOf(first_reserve, pair_of); }

  std::vector<Agent> first_reserve;  // By program, with one more at the end.
  // By an applicant's entry for a block: her entry for its program, in the market that was split.
  std::vector<Entry> pair_of;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_RULES_BLOCKS_H_
