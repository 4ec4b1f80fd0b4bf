// The members of one reserve's group who wait at its program, and which of them is next.
//
// It gives what NextInLine::Among would, without reading the front tie for each seat. For the
// fewest moves, applicants at one place cost the same if both or neither have moved. So once a tie
// has been read several times it is sorted that way, and only the first of each run is compared.

#ifndef STEADYMATCH_CORE_WAITING_RESERVES_MEMBER_LINE_H_
#define STEADYMATCH_CORE_WAITING_RESERVES_MEMBER_LINE_H_

#include <optional>
#include <set>
#include <utility>

#include "steadymatch/core/market/rules/choice.h"
#include "steadymatch/core/waiting/next_in_line.h"

namespace steadymatch {

// Entries are of the program's list. REQUIRES what NextInLine does, and a seating that is still as
// published. The arguments must outlive it.
class MemberLine {
 public:
  MemberLine(const Seating& seating, const NextInLine& next_in_line, Agent program, Block reserve);

  // Under the tie-break.
  std::optional<Entry> First();
  // Under the waiting order. REQUIRES that a member waits.
  Entry Next();

  // Call for a member who waits here and has lost or changed her place.
  void Notice(Entry entry);
  // Goes back to the published state.
  void Forget();

 private:
  // Her program, and whether she has moved.
  using Standing = std::pair<Agent, bool>;

  bool IsWaitingMember(Entry entry) const;
  Standing StandingOf(Entry entry) const;
  Entry Cheapest();

  const Seating& seating_;
  const NextInLine& next_in_line_;
  const Agent program_;
  const Block reserve_;
  Entry published_first_;
  Entry first_;  // No member waits before it.
  // Of the front tie.
  Entry tie_end_ = 0;
  Entry loser_end_ = 0;  // No member waits from it on.
  int reads_ = 0;
  std::set<std::pair<Standing, Entry>> by_standing_;  // Some may be out of date.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_RESERVES_MEMBER_LINE_H_
