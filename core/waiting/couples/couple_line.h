// Whom a program with a free seat admits, in a market with couples: the first on its list who can
// move now. couple_seats.h says which couples can.
//
// When a couple's turn comes, it goes for the best pair that has seats. Whoever is before it at one
// of those programs goes first, and may in turn have to let others go. If that leads back to the
// couple, couples are before each other in a circle, and one may have to be passed. The couple then
// takes its best pair that leaves seats for all who are before it, or else for the sure movers: the
// singles, and the couples that need no other seat. Those go first in any case, so none of them is
// ever passed.
//
// Nobody is displaced, so a couple that was passed over may later block with a program that has
// given its seat to someone lower. Complexity: an offer takes a step for each other program that
// couples want beside this one. A circle also counts movers, at a constant cost for each change.

#ifndef STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_LINE_H_
#define STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_LINE_H_

#include <limits>
#include <map>
#include <optional>
#include <utility>

#include "steadymatch/core/waiting/couples/couple_seats.h"

namespace steadymatch {

// For all programs of a market. REQUIRES what NextInLine does. The arguments must outlive it.
class CoupleLines {
 public:
  CoupleLines(Seating& seating, NextInLine& next_in_line);

  // The next admission after a change at `program`, which may be to another program. REQUIRES a
  // free seat there.
  std::optional<Admission> At(Agent program);
  // The next admission once no free seat prompts any.
  std::optional<Admission> Overlooked();

  // Call before Seating::Undo().
  void Forget();

 private:
  // What counting has shown of a program's list: up to one entry its free seats suffice for all
  // movers, and from the other on they do not.
  struct Reach {
    size_t valid_until = 0;  // A number of the seating's changes.
    Entry within = kUnplaced;
    Entry beyond = std::numeric_limits<Entry>::max();
  };

  // Entries are of programs' lists.
  bool IsOfCouple(Entry entry) const;
  // The lower goes first.
  std::pair<int32_t, std::pair<int32_t, int32_t>> TurnOf(Entry entry) const;
  std::optional<Entry> FirstAt(Agent program, Movers movers);
  // Whether that many of `movers` are before the couple there.
  bool AreBefore(const Demand& demand, Movers movers, int32_t count);
  bool LeavesSeatsFor(Movers movers, const Demand& demand);
  // The first of `movers` at a program of this move where one of them is before the couple.
  std::optional<Intake> RivalOf(CoupleMove move, Movers movers);
  // Who goes, when it is the turn of this couple.
  Admission GiveWay(int32_t couple);
  Admission BreakCircle(int32_t couple);

  Seating& seating_;
  NextInLine& next_in_line_;
  const Market& market_;
  CoupleSeats seats_;
  std::map<std::pair<Agent, Movers>, Reach> reaches_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_LINE_H_
