#include "steadymatch/core/round/block_round.h"

#include <utility>

namespace steadymatch {

Round RoundOfBlocks(const Market& blocks, const Round& round) {
  const BlockIndex& index = *blocks.blocks();
  Departures departures = blocks.WithBlocksOfLeavers(round.departures());
  for (const auto& [program, capacity] : round.departures().capacities) {
    const ProgramRules& rules = round.market().rules().of(program);
    const BlockSeats seats = SplitSeats(rules, capacity);
    departures.capacities[program] = seats[kOpenBlock];
    for (Block block = 0; block < std::ssize(rules.reserves); ++block) {
      departures.capacities[index.NumberOf(program, block)] = seats[block];
    }
  }
  return Round(blocks, std::move(departures));
}

Matching MatchingOfBlocks(const Market& blocks, const Audit& audit) {
  Matching matching = audit.matching();
  for (Agent applicant = 0; applicant < std::ssize(matching); ++applicant) {
    if (matching[applicant] == kUnplaced) continue;
    const Agent program = audit.round().market().ProgramOf(matching[applicant]);
    const Block block = audit.reserve_seats().BlockOf(applicant);
    matching[applicant] = *blocks.FindPair(applicant, blocks.blocks()->NumberOf(program, block));
  }
  return matching;
}

Matching MatchingOfPrograms(const Market& blocks, Matching matching) {
  for (Entry& entry : matching) entry = PairOfProgram(blocks, entry);
  return matching;
}

}  // namespace steadymatch
