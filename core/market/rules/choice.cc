#include "steadymatch/core/market/rules/choice.h"

#include <algorithm>

namespace steadymatch {

BlockSeats SplitSeats(const ProgramRules& rules, int32_t capacity) {
  BlockSeats seats = {};
  for (const bool exclusive : {true, false}) {
    for (Block block = 0; block < std::ssize(rules.reserves); ++block) {
      if (rules.reserves[block].exclusive != exclusive) continue;
      seats[block] = std::min(rules.reserves[block].seats, capacity);
      capacity -= seats[block];
    }
  }
  seats[kOpenBlock] = capacity;
  return seats;
}

std::span<const Choice::Pick> Choice::Make(Agent program, int32_t capacity,
                                           std::span<const Entry> candidates) {
  const ProgramRules& rules = market_.rules().of(program);
  const auto reserves = static_cast<Block>(rules.reserves.size());
  free_ = SplitSeats(rules, capacity);
  unseated_.assign(candidates.begin(), candidates.end());
  picks_.clear();
  const auto go_through_stages = [&](Claims required) {
    if (rules.open_seats_first) Fill(kOpenBlock, required);
    for (Block block = 0; block < reserves; ++block) Fill(block, required | ClaimTo(block));
    Fill(kOpenBlock, required);
    for (Block block = 0; block < reserves; ++block) {
      if (!rules.reserves[block].exclusive) Fill(block, required);
    }
  };
  if (rules.guarantee_count > 0) go_through_stages(kGuaranteed);
  go_through_stages(0);
  return picks_;
}

// One more seat seats at most one more applicant, so no step goes too far.
int32_t Choice::SeatsNeeded(Agent program, int32_t capacity, std::span<const Entry> candidates) {
  int32_t seats = std::max(capacity, static_cast<int32_t>(candidates.size()));
  if (market_.rules().of(program).exclusive == 0) return seats;
  while (Make(program, seats, candidates).size() < candidates.size()) {
    seats += static_cast<int32_t>(unseated_.size());
  }
  return seats;
}

void Choice::Fill(Block block, Claims required) {
  auto kept = unseated_.begin();
  auto next = unseated_.begin();
  for (; next != unseated_.end() && free_[block] > 0; ++next) {
    if ((market_.claims(*next) & required) == required) {
      picks_.push_back({*next, block});
      --free_[block];
    } else {
      *kept++ = *next;
    }
  }
  unseated_.erase(kept, next);
}

}  // namespace steadymatch
