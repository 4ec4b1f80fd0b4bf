// The part of the audit that knows reserves: who sits in which block of each program that has any.
//
// A program seats its cohort as it would choose it. It would also choose a newcomer just if one of
// the blocks that are open to her has a free seat, or holds someone whom it puts after her.

#ifndef STEADYMATCH_CORE_ROUND_RESERVE_SEATS_H_
#define STEADYMATCH_CORE_ROUND_RESERVE_SEATS_H_

#include <compare>
#include <span>
#include <vector>

#include "steadymatch/core/market/rules/choice.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {

// By program, the entries of its list that it holds, rising. Empty for one without reserves, and
// altogether if the market has none.
using Cohorts = std::vector<std::vector<Entry>>;
Cohorts CohortsWithReserves(const Market& market, const Matching& matching);

// A place in a block's order.
struct BlockRank {
  auto operator<=>(const BlockRank&) const = default;

  int tier = 0;
  int32_t within_tier = 0;
};

struct FilledBlock {
  int32_t free_seats() const { return seats - members - others; }

  int32_t seats = 0;
  int32_t members = 0;  // Of a reserve's group.
  int32_t others = 0;
  // The last whom it holds: by rank, and by entry, which is under the tie-break.
  BlockRank last_rank;
  BlockRank last_entry;
};

// Choice::SeatsToChoose and Choice::SeatsToHold. They differ only beside an empty exclusive seat.
enum class Seated { kAsChosen, kInFewestSeats };

class ReserveSeats {
 public:
  // REQUIRES a market with reserves.
  ReserveSeats(const Round& round, const Matching& matching, Seated seated);

  // All REQUIRE a program with reserves.

  // Its capacity, or as many more as its cohort needs. Those are open seats.
  int32_t seats(Agent program) const { return seats_[program]; }
  const FilledBlock& block(Agent program, Block block) const {
    return block == kOpenBlock ? blocks_[program].back() : blocks_[program][block];
  }

  // kOpenBlock for anyone at another program, or at none.
  Block BlockOf(Agent applicant) const { return block_of_[applicant]; }

 private:
  // By program.
  std::vector<int32_t> seats_;
  std::vector<std::vector<FilledBlock>> blocks_;  // The open one is last.
  std::vector<uint8_t> block_of_;                 // By applicant.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_RESERVE_SEATS_H_
