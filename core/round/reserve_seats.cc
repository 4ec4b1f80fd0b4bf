#include "steadymatch/core/round/reserve_seats.h"

#include <algorithm>

namespace steadymatch {

Cohorts CohortsWithReserves(const Market& market, const Matching& matching) {
  if (!market.rules().Has(Rule::kReserves)) return {};
  Cohorts cohorts(market.programs().size());
  for (const Entry entry : matching) {
    if (entry == kUnplaced) continue;
    const auto [program, mirror] = market.applicants().links[entry];
    if (market.rules().of(program).has_reserves()) cohorts[program].push_back(mirror);
  }
  for (std::vector<Entry>& cohort : cohorts) std::ranges::sort(cohort);
  return cohorts;
}

ReserveSeats::ReserveSeats(const Round& round, const Matching& matching, Seated seated)
    : seats_(round.program_capacities()),
      blocks_(seats_.size()),
      block_of_(matching.size(), kOpenBlock) {
  const Market& market = round.market();
  const Side& programs = market.programs();
  const Cohorts cohorts = CohortsWithReserves(market, matching);
  Choice choice(market);
  for (Agent program = 0; program < programs.size(); ++program) {
    const ProgramRules& rules = market.rules().of(program);
    if (!rules.has_reserves()) continue;
    seats_[program] = seated == Seated::kAsChosen
                          ? choice.SeatsToChoose(program, seats_[program], cohorts[program])
                          : choice.SeatsToHold(program, seats_[program], cohorts[program]);
    const BlockSeats split = SplitSeats(rules, seats_[program]);
    std::vector<FilledBlock>& blocks = blocks_[program];
    for (size_t i = 0; i < rules.reserves.size(); ++i) blocks.push_back({.seats = split[i]});
    blocks.push_back({.seats = split[kOpenBlock]});

    for (const auto& [entry, block] : choice.picks()) {
      FilledBlock& filled = block == kOpenBlock ? blocks.back() : blocks[block];
      const Claims claims = market.claims(entry);
      if (IsMember(claims, block)) {
        ++filled.members;
      } else {
        ++filled.others;
      }
      const int tier = TierIn(block, claims);
      filled.last_rank = std::max(filled.last_rank, {tier, programs.rank[entry]});
      filled.last_entry = std::max(filled.last_entry, {tier, entry});
      block_of_[programs.links[entry].partner] = static_cast<uint8_t>(block);
    }
  }
}

}  // namespace steadymatch
