// A column of the auction. It is always full, of bids and vacancies, and admits a newcomer in
// place of whoever is cheapest to lose.
//
// With Monge seat costs the best seating is by grade. So a newcomer sits down where her grade
// belongs, and those between her and the loser shift by one seat. The column settles this itself,
// exactly, and the auction never has rows bid against each other for neighbouring seats.

#ifndef STEADYMATCH_CORE_GRAPH_ASSIGNMENT_COLUMN_H_
#define STEADYMATCH_CORE_GRAPH_ASSIGNMENT_COLUMN_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "steadymatch/core/graph/assignment.h"
#include "steadymatch/core/graph/assignment_bids.h"

namespace steadymatch::auction {

// What all columns have in common.
struct Terms {
  AssignmentCost SeatCost(int32_t seat, int64_t grade) const {
    return seats->cost(seat, grade) * scale;
  }

  const GradedSeats* seats = nullptr;
  int64_t scale = 1;
  // The price of a vacant place, and of staying unassigned. It never falls, and nor does any Ask.
  AssignmentCost reserve = 0;
};

// A column whose places are alike. It has the interface of GradedColumn, and ignores grades.
class PlainColumn {
 public:
  explicit PlainColumn(int32_t capacity) : holders_(capacity), ask_(holders_.LowestBid(0)) {}

  const BidHeap& holders() const { return holders_; }

  AssignmentCost Ask(const Terms& /*terms*/, int64_t /*grade*/) const { return ask_; }

  Bid Admit(const Terms& terms, int64_t /*grade*/, const Bid& bid) {
    const Bid loser = holders_.PopLowest(terms.reserve);
    holders_.Push(bid);
    NoteReserve(terms);
    return loser;
  }

  void NoteReserve(const Terms& terms) { ask_ = holders_.LowestBid(terms.reserve); }

 private:
  BidHeap holders_;
  AssignmentCost ask_;
};

class GradedColumn {
 public:
  static constexpr int32_t kNoSeat = -1;

  // What it costs to free a seat by shifting holders in one direction. Runs are grouped in blocks,
  // so that a change in one leaves the Shifts of all other blocks as they are.
  struct Shifts {
    // The same from one run further back.
    Shifts From(AssignmentCost loss, AssignmentCost shift) const {
      return {std::min(loss, shift + within), shift + through};
    }
    // The least in all, given what it costs to free the first seat beyond the block.
    AssignmentCost Then(AssignmentCost beyond) const { return std::min(within, through + beyond); }

    AssignmentCost within = kUnaffordable;  // With a loser in the block, her bid included.
    AssignmentCost through = 0;             // Shifting all, up to the block's end.
  };

  // The holders of one grade, who sit side by side.
  struct Run {
    Shifts up;    // To free the run's first seat.
    Shifts down;  // To free its last.
    int32_t first_seat = kNoSeat;
    int32_t end_seat = kNoSeat;
    BidHeap holders;
    AssignmentCost lowest_bid = 0;
    // What this grade pays for the seats at the run's ends, and for those just beyond them.
    AssignmentCost first_cost = 0;
    AssignmentCost last_cost = 0;
    AssignmentCost below_cost = 0;
    AssignmentCost above_cost = 0;
  };

  GradedColumn(const Terms& terms, int32_t first_seat, int32_t capacity, int64_t vacancy_grade);

  // Both in rising order of grade.
  std::span<const Run> runs() const { return runs_; }
  std::span<const int64_t> grades() const { return grades_; }

  // The least bid that gets a newcomer in. Takes logarithmic time.
  AssignmentCost Ask(const Terms& terms, int64_t grade) const;

  // Returns the loser. Takes time linear in the runs that shift, and in the blocks.
  Bid Admit(const Terms& terms, int64_t grade, const Bid& bid);

  // To be called when the reserve has risen.
  void NoteReserve(const Terms& terms);

 private:
  static constexpr int32_t kRunsPerBlock = 32;

  // Between two blocks: what it costs to free the nearest seat on either side.
  struct Border {
    AssignmentCost free_above = 0;
    AssignmentCost free_below = 0;
  };
  // What it costs to make way for a newcomer who belongs before run `place`.
  struct Ways {
    int32_t place;
    AssignmentCost down;
    AssignmentCost up;
  };

  int32_t run_count() const { return static_cast<int32_t>(runs_.size()); }
  AssignmentCost FreeFirst(int32_t run) const;
  AssignmentCost FreeLast(int32_t run) const;
  Ways WaysIn(const Terms& terms, int64_t grade) const;
  // What it costs for a holder of the run to take a seat from the next run.
  AssignmentCost PassUp(int32_t run) const;
  AssignmentCost PassDown(int32_t run) const;
  int32_t LosingRun(const Ways& ways, const Bid& bid) const;
  // Both cover the runs from `low` to `high`, inclusive.
  void Reseat(const Terms& terms, int32_t low, int32_t high);
  void Reprice(int32_t low, int32_t high);

  std::vector<int64_t> grades_;  // By run.
  std::vector<Run> runs_;
  std::vector<Border> borders_;
  int32_t first_seat_;
  int32_t end_seat_;
  int64_t vacancy_grade_;
};

}  // namespace steadymatch::auction

#endif  // STEADYMATCH_CORE_GRAPH_ASSIGNMENT_COLUMN_H_
