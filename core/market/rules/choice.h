// Whom a program with reserves chooses from a set of applicants, and for which seats.
//
// Its seats fall into blocks: one for each reserve, and the open ones. They are filled in stages,
// each by the best who are still without a seat:
//  1. with open_seats_first, the open seats;
//  2. each reserve, by the members of its group;
//  3. the open seats, then what is left of each reserve that is not exclusive, by anyone.
// Those with a guaranteed place go through all stages before the others do, so they take reserved
// seats only if they outnumber the open ones. The choice is substitutable: whoever is chosen from a
// set is chosen from any part of it (Kominers and Sonmez, Theor. Econ. 11(2), 2016).
//
//   ann*  bob  cy*     Two seats, one reserved for the starred. The reserve takes ann and the open
//                      seat bob. With open_seats_first, the open seat takes ann and the reserve cy.

#ifndef STEADYMATCH_CORE_MARKET_RULES_CHOICE_H_
#define STEADYMATCH_CORE_MARKET_RULES_CHOICE_H_

#include <array>
#include <bitset>
#include <cstdint>
#include <span>
#include <vector>

#include "steadymatch/core/market/market.h"

namespace steadymatch {

// One of a program's blocks: the number of a reserve, or kOpenBlock.
using Block = int;
inline constexpr Block kOpenBlock = kMaxReserves;

// A program's seats, by block.
using BlockSeats = std::array<int32_t, kOpenBlock + 1>;

// Seats beyond the reserves are open. A capacity below them is taken from the last reserves, and
// from exclusive ones only when no other is left.
BlockSeats SplitSeats(const ProgramRules& rules, int32_t capacity);

constexpr bool IsMember(Claims claims, Block block) {
  return block != kOpenBlock && (claims & ClaimTo(block)) != 0;
}

// Whether she keeps a seat of that reserve from the members who wait.
constexpr bool HasClaimTo(Block block, Claims claims) {
  return IsMember(claims, block) || (claims & kGuaranteed) != 0;
}

// The order of a block is that of the tiers, and within a tier the program's own.
constexpr int kTiers = 4;
constexpr int TierIn(Block block, Claims claims) {
  return ((claims & kGuaranteed) != 0 ? 0 : 2) + (IsMember(claims, block) ? 0 : 1);
}

// Calls `visit` with each block that an applicant may sit in, in the order in which she tries them.
template <typename Visit>
void ForEachBlockOpenTo(Claims claims, const ProgramRules& rules, Visit visit) {
  const auto reserves = static_cast<Block>(rules.reserves.size());
  if (rules.open_seats_first) visit(kOpenBlock);
  for (Block block = 0; block < reserves; ++block) {
    if (IsMember(claims, block)) visit(block);
  }
  if (!rules.open_seats_first) visit(kOpenBlock);
  for (Block block = 0; block < reserves; ++block) {
    if (!IsMember(claims | rules.exclusive, block)) visit(block);
  }
}

// Calls `fill` for each stage of the choice, in order: with its block, and the claims that it asks.
template <typename Fill>
void ForEachStageOfChoice(const ProgramRules& rules, Fill fill) {
  const auto reserves = static_cast<Block>(rules.reserves.size());
  const auto go_through_stages = [&](Claims required) {
    if (rules.open_seats_first) fill(kOpenBlock, required);
    for (Block block = 0; block < reserves; ++block) fill(block, required | ClaimTo(block));
    fill(kOpenBlock, required);
    for (Block block = 0; block < reserves; ++block) {
      if (!rules.reserves[block].exclusive) fill(block, required);
    }
  };
  if (rules.guarantee_count > 0) go_through_stages(kGuaranteed);
  go_through_stages(0);
}

// A workspace for one thread. The market must outlive it. Candidates are entries of the program's
// list, best first.
class Choice {
 public:
  struct Pick {
    Entry entry;
    Block block;
  };

  explicit Choice(const Market& market) : market_(market) {}

  // The chosen, in the order of the stages. Valid until the next call.
  std::span<const Pick> Make(Agent program, int32_t capacity, std::span<const Entry> candidates);

  // The least capacity, from `capacity` on, at which it chooses them all. Only exclusive reserves
  // make that more than their number.
  int32_t SeatsToChoose(Agent program, int32_t capacity, std::span<const Entry> candidates);

  // The least capacity, from `capacity` on, at which it has a seat for each. That can be less: a
  // member whom it would choose for another seat may sit in an exclusive one that would stay empty,
  // and so make way for someone who was there before her.
  int32_t SeatsToHold(Agent program, int32_t capacity, std::span<const Entry> cohort);

  // Where the last call has seated them.
  std::span<const Pick> picks() const { return picks_; }

 private:
  void Fill(Block block, Claims required);
  // Seats her by an augmenting path, along which others change blocks. Blocks that are `tried`
  // lead to no free seat.
  bool MakeWayFor(Entry entry, const ProgramRules& rules, std::bitset<kOpenBlock + 1>& tried);

  const Market& market_;
  BlockSeats free_;
  std::vector<Entry> unseated_;
  std::vector<Pick> picks_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_RULES_CHOICE_H_
