#include "steadymatch/core/waiting/reserve_line.h"

#include <algorithm>

namespace steadymatch {

ReserveLine::ReserveLine(Seating& seating, NextInLine& next_in_line)
    : seating_(seating),
      next_in_line_(next_in_line),
      market_(seating.market()),
      choice_(market_),
      member_cursors_(seating.published().cohorts.size()) {
  const Cohorts& cohorts = seating.published().cohorts;
  for (Agent program = 0; program < std::ssize(cohorts); ++program) {
    const int32_t capacity = seating.round().capacity(Role::kProgram, program);
    published_seats_.push_back(choice_.SeatsNeeded(program, capacity, cohorts[program]));
  }
}

std::optional<Entry> ReserveLine::At(Agent program) {
  const std::span<const Entry> cohort = seating_.cohort(program);
  const int32_t capacity = seating_.round().capacity(Role::kProgram, program);
  const int64_t published_size = std::ssize(seating_.published().cohorts[program]);
  if (seating_.HasClosed(program) ||
      std::ssize(cohort) >= std::max<int64_t>(capacity, published_size)) {
    return std::nullopt;
  }
  const std::optional<Entry> first = seating_.FirstWaiting(program);
  if (!first) return std::nullopt;
  FindHeads(program, *first);

  const int32_t seats = choice_.SeatsNeeded(program, capacity, cohort);
  // Another waiting order may have passed over a lottery's winner, which gives her no claim now.
  const bool lose_ties = !market_.LotteryDecidesSeatsAt(program);
  picked_heads_.clear();
  for (const Choice::Pick& pick :
       choice_.Make(program, seats, CohortWith(program, heads_, lose_ties))) {
    if (std::ranges::binary_search(heads_, pick.entry)) picked_heads_.push_back(pick);
  }
  for (const auto& [head, block] : picked_heads_) {
    if (const std::optional<Entry> entry = Offer(program, head, block)) return entry;
  }
  // If the matching was not stable, those who were picked may have no seat while another has.
  if (picked_heads_.empty() || market_.rules().of(program).exclusive == 0) return std::nullopt;
  for (Entry entry = *first; entry < market_.programs().acceptable_end[program]; ++entry) {
    if (seating_.Waits(entry) && SeatsWith(program, entry) == capacity) return entry;
  }
  return std::nullopt;
}

void ReserveLine::Forget() {
  if (member_cursors_.empty()) return;
  for (const Agent program : seating_.touched(Role::kProgram)) member_cursors_[program].clear();
}

void ReserveLine::FindHeads(Agent program, Entry first) {
  const Entry end = market_.programs().acceptable_end[program];
  std::vector<Entry>& cursors = member_cursors_[program];
  cursors.resize(market_.rules().of(program).reserves.size(), first);
  heads_ = {first};
  for (Block block = 0; block < std::ssize(cursors); ++block) {
    Entry& cursor = cursors[block];
    while (cursor < end && !(IsMember(market_.claims(cursor), block) && seating_.Waits(cursor))) {
      ++cursor;
    }
    if (cursor < end) heads_.push_back(cursor);
  }
  std::ranges::sort(heads_);
  heads_.erase(std::unique(heads_.begin(), heads_.end()), heads_.end());
}

std::span<const Entry> ReserveLine::CohortWith(Agent program, std::span<const Entry> newcomers,
                                               bool newcomers_lose_ties) {
  const std::span<const Entry> cohort = seating_.cohort(program);
  const std::vector<int32_t>& rank = market_.programs().rank;
  candidates_.resize(cohort.size() + newcomers.size());
  auto next = candidates_.begin();
  auto rest = cohort.begin();
  for (const Entry newcomer : newcomers) {
    for (; rest != cohort.end(); ++rest) {
      const bool wins_tie = newcomers_lose_ties && rank[*rest] == rank[newcomer];
      if (*rest > newcomer && !wins_tie) break;
      *next++ = *rest;
    }
    *next++ = newcomer;
  }
  std::copy(rest, cohort.end(), next);
  return candidates_;
}

int32_t ReserveLine::SeatsWith(Agent program, Entry newcomer) {
  return choice_.SeatsNeeded(program, seating_.round().capacity(Role::kProgram, program),
                             CohortWith(program, {&newcomer, 1}, /*newcomers_lose_ties=*/false));
}

bool ReserveLine::KeepsSeatFor(Agent program, Entry member, Block block) {
  const int32_t capacity = seating_.round().capacity(Role::kProgram, program);
  int64_t reserved = 0;
  for (const Reserve& reserve : market_.rules().of(program).reserves) reserved += reserve.seats;
  if (capacity >= reserved) return true;
  return std::ranges::any_of(
      choice_.Make(program, capacity,
                   CohortWith(program, {&member, 1}, /*newcomers_lose_ties=*/false)),
      [&](const Choice::Pick& pick) { return pick.entry == member && pick.block == block; });
}

std::optional<Entry> ReserveLine::Offer(Agent program, Entry head, Block block) {
  const int32_t capacity = seating_.round().capacity(Role::kProgram, program);
  const bool as_member = IsMember(market_.claims(head), block);
  const int32_t limit =
      as_member && KeepsSeatFor(program, head, block) ? published_seats_[program] : capacity;
  const auto fits = [&](Entry entry) { return SeatsWith(program, entry) <= limit; };
  if (!fits(head)) return std::nullopt;
  if (market_.LotteryDecidesSeatsAt(program)) return head;
  const Entry entry =
      as_member
          ? next_in_line_.Among(program, head,
                                [&](Entry other) { return IsMember(market_.claims(other), block); })
          : *next_in_line_.At(program);
  return entry == head || fits(entry) ? entry : head;
}

}  // namespace steadymatch
