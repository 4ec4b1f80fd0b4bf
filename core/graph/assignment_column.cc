#include "steadymatch/core/graph/assignment_column.h"

#include <algorithm>
#include <utility>

namespace steadymatch::auction {
namespace {

// Moves one item, and those in between by one place.
template <typename Item>
void MoveItem(std::vector<Item>& items, int32_t from, int32_t to) {
  Item item = std::move(items[from]);
  for (; from < to; ++from) items[from] = std::move(items[from + 1]);
  for (; from > to; --from) items[from] = std::move(items[from - 1]);
  items[to] = std::move(item);
}

// A binary search without branches, which could not be predicted.
int32_t CountBelow(std::span<const int64_t> grades, int64_t grade) {
  if (grades.empty()) return 0;
  size_t low = 0;
  for (size_t size = grades.size(); size > 1; size -= size / 2) {
    low += grades[low + size / 2 - 1] < grade ? size / 2 : 0;
  }
  return static_cast<int32_t>(low) + (grades[low] < grade ? 1 : 0);
}

}  // namespace

GradedColumn::GradedColumn(const Terms& terms, int32_t first_seat, int32_t capacity,
                           int64_t vacancy_grade)
    : first_seat_(first_seat), end_seat_(first_seat + capacity), vacancy_grade_(vacancy_grade) {
  if (capacity == 0) return;
  grades_.push_back(vacancy_grade);
  runs_.push_back({.holders = BidHeap(capacity)});
  Reseat(terms, 0, 0);
  Reprice(0, 0);
}

AssignmentCost GradedColumn::FreeFirst(int32_t run) const {
  const Shifts& up = runs_[run].up;
  const size_t border = run / kRunsPerBlock;
  return border < borders_.size() ? up.Then(borders_[border].free_above) : up.within;
}

AssignmentCost GradedColumn::FreeLast(int32_t run) const {
  const Shifts& down = runs_[run].down;
  const int32_t border = run / kRunsPerBlock - 1;
  return border >= 0 ? down.Then(borders_[border].free_below) : down.within;
}

GradedColumn::Ways GradedColumn::WaysIn(const Terms& terms, int64_t grade) const {
  Ways ways{CountBelow(grades_, grade), kUnaffordable, kUnaffordable};
  int32_t seat = end_seat_;
  if (ways.place < run_count()) {
    seat = runs_[ways.place].first_seat;
    ways.up = terms.SeatCost(seat, grade) + FreeFirst(ways.place);
  }
  if (ways.place > 0) ways.down = terms.SeatCost(seat - 1, grade) + FreeLast(ways.place - 1);
  return ways;
}

AssignmentCost GradedColumn::Ask(const Terms& terms, int64_t grade) const {
  const Ways ways = WaysIn(terms, grade);
  return std::min(ways.down, ways.up);
}

AssignmentCost GradedColumn::PassUp(int32_t run) const {
  return run + 1 < run_count() ? runs_[run].above_cost + FreeFirst(run + 1) : kUnaffordable;
}

AssignmentCost GradedColumn::PassDown(int32_t run) const {
  return run > 0 ? runs_[run].below_cost + FreeLast(run - 1) : kUnaffordable;
}

// The shifts lead towards the cheapest holder, who in a large column may be thousands of seats
// away. Anyone on the way can lose instead without lowering a price, and the auction still advances
// if she is nearly as cheap.
int32_t GradedColumn::LosingRun(const Ways& ways, const Bid& bid) const {
  constexpr int kExactShifts = 8;
  const bool up = ways.up <= ways.down;
  const AssignmentCost surplus = bid.vacancy() ? 0 : bid.amount - std::min(ways.up, ways.down);
  for (int32_t shifts = 0;; ++shifts) {
    const int32_t run = up ? ways.place + shifts : ways.place - 1 - shifts;
    const AssignmentCost leeway = shifts < kExactShifts ? 0 : surplus / 4;
    if (runs_[run].lowest_bid <= (up ? PassUp(run) : PassDown(run)) + leeway) return run;
  }
}

Bid GradedColumn::Admit(const Terms& terms, int64_t grade, const Bid& bid) {
  const Ways ways = WaysIn(terms, grade);
  const int32_t old_count = run_count();
  int32_t place = ways.place;
  int32_t losing = LosingRun(ways, bid);

  // Step 1: the loser gives up her seat.
  const Bid loser = runs_[losing].holders.PopLowest(terms.reserve);
  const bool emptied = runs_[losing].holders.size() == 0;

  // Step 2: the newcomer joins the run of her grade. `place` and `losing` follow their runs as the
  // list changes, so that they enclose all runs that shift.
  if (place < run_count() && grades_[place] == grade) {
    if (emptied && losing != place) {
      grades_.erase(grades_.begin() + losing);
      runs_.erase(runs_.begin() + losing);
      if (losing < place) {
        --place;
      } else {
        --losing;
      }
    }
  } else if (emptied) {
    // There is no such run, and the loser's becomes it.
    if (losing < place) --place;
    MoveItem(grades_, losing, place);
    MoveItem(runs_, losing, place);
    grades_[place] = grade;
    runs_[place].first_seat = kNoSeat;
    runs_[place].end_seat = kNoSeat;
  } else {
    grades_.insert(grades_.begin() + place, grade);
    runs_.emplace(runs_.begin() + place);
    if (losing >= place) ++losing;
  }
  runs_[place].holders.Push(bid);

  // Step 3: those in between shift by one seat, and the prices follow.
  const auto [low, high] = std::minmax(losing, place);
  Reseat(terms, low, high);
  Reprice(low, run_count() == old_count ? high : run_count() - 1);
  return loser;
}

void GradedColumn::NoteReserve(const Terms& terms) {
  const int32_t run = CountBelow(grades_, vacancy_grade_);
  if (run == run_count() || runs_[run].holders.vacancies() == 0) return;
  runs_[run].lowest_bid = runs_[run].holders.LowestBid(terms.reserve);
  Reprice(run, run);
}

void GradedColumn::Reseat(const Terms& terms, int32_t low, int32_t high) {
  int32_t seat = low == 0 ? first_seat_ : runs_[low - 1].end_seat;
  for (int32_t index = low; index <= high; ++index) {
    Run& run = runs_[index];
    const int32_t end = seat + run.holders.size();
    // Most runs have shifted by one seat, and know some of their new costs already.
    const auto cost = [&](int32_t at) {
      if (at == run.first_seat) return run.first_cost;
      if (at == run.end_seat) return run.above_cost;
      if (at == run.first_seat - 1) return run.below_cost;
      if (at == run.end_seat - 1) return run.last_cost;
      return terms.SeatCost(at, grades_[index]);
    };
    const AssignmentCost first_cost = cost(seat);
    const AssignmentCost last_cost = end - seat == 1 ? first_cost : cost(end - 1);
    const AssignmentCost below_cost = seat > first_seat_ ? cost(seat - 1) : 0;
    run.above_cost = end < end_seat_ ? cost(end) : 0;
    run.below_cost = below_cost;
    run.first_cost = first_cost;
    run.last_cost = last_cost;
    run.first_seat = seat;
    run.end_seat = end;
    run.lowest_bid = run.holders.LowestBid(terms.reserve);
    seat = end;
  }
}

void GradedColumn::Reprice(int32_t low, int32_t high) {
  const int32_t first_block = low / kRunsPerBlock;
  const int32_t last_block = high / kRunsPerBlock;

  // Step 1: within the blocks that have changed, in either direction.
  for (int32_t index = high; index >= first_block * kRunsPerBlock; --index) {
    Run& run = runs_[index];
    const bool last = (index + 1) % kRunsPerBlock == 0 || index + 1 == run_count();
    run.up = (last ? Shifts() : runs_[index + 1].up)
                 .From(run.lowest_bid - run.first_cost, run.above_cost - run.first_cost);
  }
  for (int32_t index = low; index < std::min((last_block + 1) * kRunsPerBlock, run_count());
       ++index) {
    Run& run = runs_[index];
    run.down = (index % kRunsPerBlock == 0 ? Shifts() : runs_[index - 1].down)
                   .From(run.lowest_bid - run.last_cost, run.below_cost - run.last_cost);
  }

  // Step 2: across the borders. Beyond those blocks, stop at the first border that stays as it was.
  const int32_t border_count = (run_count() - 1) / kRunsPerBlock;
  borders_.resize(border_count);
  for (int32_t border = last_block - 1; border >= 0; --border) {
    const AssignmentCost cost = FreeFirst((border + 1) * kRunsPerBlock);
    if (borders_[border].free_above == cost && border + 1 < first_block) break;
    borders_[border].free_above = cost;
  }
  for (int32_t border = first_block; border < border_count; ++border) {
    const AssignmentCost cost = FreeLast((border + 1) * kRunsPerBlock - 1);
    if (borders_[border].free_below == cost && border > last_block) break;
    borders_[border].free_below = cost;
  }
}

}  // namespace steadymatch::auction
