// Whom a program with reserves admits from its waiting list.
//
// Method: it goes through the stages of its choice, over its cohort and all who wait, and admits
// the first newcomer that a stage picks. Up to that pick only the first who waits in each group can
// matter, so the others are left out. If the matching was stable, it would choose its whole cohort
// again, and so the newcomers are just those that a new choice would add.
//
// If it was not, a stage may pick someone for a seat that is taken, and nobody is displaced. Then
// the seat that is free decides who may have it. A reserve that is short of members owes its seat
// to the first member who waits, whichever stage would pick her, and nobody else gets it.
//
// Extra seats are open seats. So a program that is above its capacity still gives a reserved seat
// that has come free to a member, though it never grows past its published size.
//
// Complexity: from a stable matching, an admission does not read the cohort or the list. From
// others it may read both.

#ifndef STEADYMATCH_CORE_WAITING_RESERVES_RESERVE_LINE_H_
#define STEADYMATCH_CORE_WAITING_RESERVES_RESERVE_LINE_H_

#include <optional>
#include <utility>
#include <vector>

#include "steadymatch/core/waiting/reserves/member_line.h"
#include "steadymatch/core/waiting/reserves/reserve_cohort.h"

namespace steadymatch {

// Entries are of the program's list. REQUIRES what MemberLine does.
class ReserveLine {
 public:
  ReserveLine(Seating& seating, NextInLine& next_in_line, Agent program);

  std::optional<Entry> Next();

  ReserveCohort& cohort() { return cohort_; }
  // Call for someone who waits here and has lost or changed her place.
  void Notice(Entry entry);
  // The lines go back to the published state. The cohort does not.
  void Forget();

 private:
  struct Pick {
    ReserveCohort::Seat seat;
    Entry entry;
  };

  // How the cohort sits before the admission.
  struct Vacancy {
    int32_t seats;
    Claims owed;  // The short reserves for which a member waits.
  };

  Vacancy FindVacancy();
  // Of the first who waits and the first of each group, those whom the choice picks, in its order.
  std::vector<Pick> PickHeads(Entry first, int32_t seats);
  // `block` is the one that she was picked for.
  bool HasSeatFor(Entry entry, Block block, const Vacancy& vacancy);
  // Whether a choice from the cohort and all who wait would leave out one of the cohort.
  bool WouldOustHolder();
  bool IsDueReservedSeat(Entry entry, Block block, const Vacancy& vacancy);
  // The best who waits with all the claims of the first for whom there is a seat.
  std::optional<Entry> BestForAnySeat(Entry first, const Vacancy& vacancy);

  Seating& seating_;
  NextInLine& next_in_line_;
  const Market& market_;
  const Agent program_;
  const int32_t capacity_;
  bool capacity_cuts_reserves_;
  ReserveCohort cohort_;
  int32_t published_seats_;
  std::optional<bool> would_oust_holder_;  // Found at most once in a run.
  // By reserve.
  std::vector<MemberLine> members_;
  std::vector<int32_t> published_cutoffs_;  // The rank of the last member who held a seat, or 0.
};

// The lines of all programs with reserves, kept in step with the seating's changes.
class ReserveLines {
 public:
  ReserveLines(Seating& seating, NextInLine& next_in_line);

  // An entry of the program's list, or none. REQUIRES a program with reserves.
  std::optional<Entry> At(Agent program);

  // Call before Seating::Undo().
  void Forget();

 private:
  // Between two entries of an applicant's list, or kUnplaced.
  void MoveInCohorts(Entry from, Entry to);

  const Seating& seating_;
  std::vector<std::optional<ReserveLine>>
      lines_;  // By program. Empty in a market without reserves.
  size_t changes_read_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_RESERVES_RESERVE_LINE_H_
