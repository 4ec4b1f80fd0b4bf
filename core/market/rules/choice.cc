#include "steadymatch/core/market/rules/choice.h"

#include <algorithm>
#include <deque>
#include <utility>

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
  free_ = SplitSeats(rules, capacity);
  unseated_.assign(candidates.begin(), candidates.end());
  picks_.clear();
  ForEachStageOfChoice(rules, [&](Block block, Claims required) { Fill(block, required); });
  return picks_;
}

// One more seat seats at most one more applicant, so no step goes too far.
int32_t Choice::SeatsToChoose(Agent program, int32_t capacity, std::span<const Entry> candidates) {
  int32_t seats = std::max(capacity, static_cast<int32_t>(candidates.size()));
  while (Make(program, seats, candidates).size() < candidates.size()) {
    seats += static_cast<int32_t>(unseated_.size());
  }
  return seats;
}

int32_t Choice::SeatsToHold(Agent program, int32_t capacity, std::span<const Entry> cohort) {
  int32_t seats = std::max(capacity, static_cast<int32_t>(cohort.size()));
  while (true) {
    Make(program, seats, cohort);
    std::bitset<kOpenBlock + 1> tried;
    std::erase_if(unseated_, [&](Entry entry) {
      return MakeWayFor(entry, market_.rules().of(program), tried);
    });
    if (unseated_.empty()) return seats;
    seats += static_cast<int32_t>(unseated_.size());
  }
}

bool Choice::MakeWayFor(Entry entry, const ProgramRules& rules,
                        std::bitset<kOpenBlock + 1>& tried) {
  // For each block that is reached, the seated applicant who would move there. Null is she.
  std::array<Pick*, kOpenBlock + 1> mover;
  std::deque<Block> reached;
  const auto reach_blocks_of = [&](Entry applicant, Pick* pick) {
    ForEachBlockOpenTo(market_.claims(applicant), rules, [&](Block block) {
      if (tried[block]) return;
      tried.set(block);
      mover[block] = pick;
      reached.push_back(block);
    });
  };
  reach_blocks_of(entry, nullptr);
  while (!reached.empty()) {
    Block block = reached.front();
    reached.pop_front();
    if (free_[block] > 0) {
      --free_[block];
      while (mover[block] != nullptr) block = std::exchange(mover[block]->block, block);
      picks_.push_back({entry, block});
      tried.reset();
      return true;
    }
    for (size_t i = picks_.size(); i-- > 0;) {
      if (picks_[i].block == block) reach_blocks_of(picks_[i].entry, &picks_[i]);
    }
  }
  return false;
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
