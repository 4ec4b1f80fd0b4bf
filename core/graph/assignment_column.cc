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
  runs_.push_back({.holders = OfferHeap(capacity)});
  Reseat(terms, 0, 0);
  Reprice(0, 0);
}

GradedColumn::Ways GradedColumn::WaysIn(const Terms& terms, int64_t grade) const {
  Ways ways{CountBelow(grades_, grade), kUnaffordable, kUnaffordable};
  int32_t seat = end_seat_;
  if (ways.place < run_count()) {
    seat = runs_[ways.place].first_seat;
    ways.up = terms.SeatCost(seat, grade) + runs_[ways.place].free_first;
  }
  if (ways.place > 0) ways.down = terms.SeatCost(seat - 1, grade) + runs_[ways.place - 1].free_last;
  return ways;
}

AssignmentCost GradedColumn::Ask(const Terms& terms, int64_t grade) const {
  const Ways ways = WaysIn(terms, grade);
  return std::min(ways.down, ways.up);
}

AssignmentCost GradedColumn::PassUp(int32_t run) const {
  return run + 1 < run_count() ? runs_[run].above_cost + runs_[run + 1].free_first : kUnaffordable;
}

AssignmentCost GradedColumn::PassDown(int32_t run) const {
  return run > 0 ? runs_[run].below_cost + runs_[run - 1].free_last : kUnaffordable;
}

Offer GradedColumn::Admit(const Terms& terms, int64_t grade, const Offer& offer) {
  const Ways ways = WaysIn(terms, grade);
  int32_t place = ways.place;
  int32_t losing = ways.up <= ways.down ? place : place - 1;
  if (losing == place) {
    while (PassUp(losing) < runs_[losing].lowest_bid) ++losing;
  } else {
    while (PassDown(losing) < runs_[losing].lowest_bid) --losing;
  }
  const Offer loser = runs_[losing].holders.PopLowest(terms.reserve);
  const bool emptied = runs_[losing].holders.size() == 0;

  if (place < run_count() && grades_[place] == grade) {
    if (emptied && losing != place) {
      grades_.erase(grades_.begin() + losing);
      runs_.erase(runs_.begin() + losing);
      --(losing < place ? place : losing);
    }
  } else if (emptied) {
    if (losing < place) --place;
    MoveItem(grades_, losing, place);
    MoveItem(runs_, losing, place);
    grades_[place] = grade;
    runs_[place].first_seat = runs_[place].end_seat = kNoSeat;
  } else {
    grades_.insert(grades_.begin() + place, grade);
    runs_.emplace(runs_.begin() + place);
    if (losing >= place) ++losing;
  }
  runs_[place].holders.Push(offer);

  const auto [low, high] = std::minmax(losing, place);
  Reseat(terms, low, high);
  Reprice(low, high);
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
  for (int32_t index = high; index >= 0; --index) {
    Run& run = runs_[index];
    const AssignmentCost cost = std::min(run.lowest_bid, PassUp(index)) - run.first_cost;
    if (index < low && cost == run.free_first) break;
    run.free_first = cost;
  }
  for (int32_t index = low; index < run_count(); ++index) {
    Run& run = runs_[index];
    const AssignmentCost cost = std::min(run.lowest_bid, PassDown(index)) - run.last_cost;
    if (index > high && cost == run.free_last) break;
    run.free_last = cost;
  }
}

}  // namespace steadymatch::auction
