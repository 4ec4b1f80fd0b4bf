// Rounds and matchings, between a market with reserves and its market of blocks; see
// core/market/rules/blocks.h.

#ifndef STEADYMATCH_CORE_ROUND_BLOCK_ROUND_H_
#define STEADYMATCH_CORE_ROUND_BLOCK_ROUND_H_

#include "steadymatch/core/market/rules/blocks.h"
#include "steadymatch/core/round/audit.h"

namespace steadymatch {

// `blocks` is the split of the round's market, here and below.
Round RoundOfBlocks(const Market& blocks, const Round& round);

// Each applicant in the block where the audit seats her.
Matching MatchingOfBlocks(const Market& blocks, const Audit& audit);

inline Entry PairOfProgram(const Market& blocks, Entry entry) {
  return entry == kUnplaced ? kUnplaced : blocks.blocks()->pair_of[entry];
}
Matching MatchingOfPrograms(const Market& blocks, Matching matching);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_BLOCK_ROUND_H_
