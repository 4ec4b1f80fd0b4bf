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

#include <algorithm>
#include <cstdint>
#include <vector>

#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

// Immutable. Takes a number for each program and a bit for each applicant. The market must outlive
// it.
class Round {
 public:
  // Without departures, the first round.
  explicit Round(const Market& market, Departures departures = {});

  const Market& market() const { return market_; }
  // All of them, since the first round.
  const Departures& departures() const { return departures_; }

  // A program without seats need not have left.
  bool HasLeft(Role role, Agent agent) const { return has_left_[role][agent]; }
  // For want of its minimum size.
  bool IsClosed(Agent program) const {
    return market_.rules().of(program).min_size > 0 && program_capacities_[program] == 0 &&
           !HasLeft(Role::kProgram, program);
  }
  bool IsSettled(Agent applicant) const {
    return std::ranges::binary_search(departures_.settled, applicant);
  }

  int32_t capacity(Role role, Agent agent) const {
    if (role == Role::kProgram) return program_capacities_[agent];
    return HasLeft(role, agent) ? 0 : market_.applicants().capacity[agent];
  }
  const std::vector<int32_t>& program_capacities() const { return program_capacities_; }

  // A market of its own, for working out what further departures would do. Copies the lists.
  Market AsMarket() const;

 private:
  const Market& market_;
  Departures departures_;
  BySide<std::vector<bool>> has_left_;
  std::vector<int32_t> program_capacities_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_ROUND_H_
