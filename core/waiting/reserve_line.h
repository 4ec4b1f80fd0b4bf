// Whom a program with reserves admits from its waiting list.
//
// Method: it goes through the stages of its choice, over its cohort and all who wait, and admits
// the first newcomer that a stage picks. Up to that pick only the first who waits in each group can
// matter, so the others are left out. If the matching was stable, it would choose its whole cohort
// again, and so the newcomers are just those that a new choice would add.
//
// Extra seats are open seats. So a program that is above its capacity still gives a reserved seat
// that has come free to a member, though it never grows past its published size.
// Complexity: linear in the cohort, for each admission.

#ifndef STEADYMATCH_CORE_WAITING_RESERVE_LINE_H_
#define STEADYMATCH_CORE_WAITING_RESERVE_LINE_H_

#include <optional>
#include <vector>

#include "steadymatch/core/market/rules/choice.h"
#include "steadymatch/core/waiting/next_in_line.h"

namespace steadymatch {

// REQUIRES what NextInLine does. The arguments must outlive it.
class ReserveLine {
 public:
  ReserveLine(Seating& seating, NextInLine& next_in_line);

  // An entry of the program's list, or none. REQUIRES a program with reserves.
  std::optional<Entry> At(Agent program);

  // Call before Seating::Undo().
  void Forget();

 private:
  // The first who waits, and the first in the group of each reserve. Rising, without repeats.
  void FindHeads(Agent program, Entry first);
  // The cohort and `newcomers`, in the order in which the program considers them.
  std::span<const Entry> CohortWith(Agent program, std::span<const Entry> newcomers,
                                    bool newcomers_lose_ties);
  int32_t SeatsWith(Agent program, Entry newcomer);
  // A capacity below the reserves has taken some of their seats.
  bool KeepsSeatFor(Agent program, Entry member, Block block);
  // Whom the waiting order takes where `head` has been picked for `block`, if she can be seated.
  std::optional<Entry> Offer(Agent program, Entry head, Block block);

  Seating& seating_;
  NextInLine& next_in_line_;
  const Market& market_;
  Choice choice_;
  // By program.
  std::vector<int32_t> published_seats_;
  std::vector<std::vector<Entry>> member_cursors_;  // By reserve: no member waits before it.
  // Workspace.
  std::vector<Entry> heads_;
  std::vector<Entry> candidates_;
  std::vector<Choice::Pick> picked_heads_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_RESERVE_LINE_H_
