// The market in one round of a season: the market as it was created, less all who have left so far,
// and with its capacities as they now are. Whatever computes with departures takes one of these.
// Only the scenarios of a leave model do not; see LeaverSet.
//
// Agents and entries keep their numbers, so a matching of one round can be read in any other.
// Whoever has left has capacity 0, and so counts for nothing.
//
//   const Round round(market, {.applicants = {ann}, .capacities = {{north, 3}}});
//   round.capacity(Role::kApplicant, ann);  // 0
//   round.capacity(Role::kProgram, north);  // 3

#ifndef STEADYMATCH_CORE_ROUND_ROUND_H_
#define STEADYMATCH_CORE_ROUND_ROUND_H_

#include <cstdint>
#include <vector>

#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

// Immutable. Takes time and memory linear in the agents. The market must outlive it.
class Round {
 public:
  // Without departures, the first round.
  explicit Round(const Market& market, Departures departures = {});

  const Market& market() const { return market_; }
  // All of them, since the first round.
  const Departures& departures() const { return departures_; }

  int32_t capacity(Role role, Agent agent) const { return capacities_[role][agent]; }
  const std::vector<int32_t>& capacities(Role role) const { return capacities_[role]; }

  // A program without seats need not have left.
  bool HasLeft(Role role, Agent agent) const {
    return capacity(role, agent) == 0 && departures_.leavers().Include(role, agent);
  }

  // A market of its own, for working out what further departures would do. Copies the lists.
  Market AsMarket() const { return market_.WithCapacities(capacities_); }

 private:
  const Market& market_;
  Departures departures_;
  BySide<std::vector<int32_t>> capacities_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_ROUND_H_
