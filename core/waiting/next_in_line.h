// Whom a program with a free seat admits: one of its front tie, those whom it ranks best of all
// who wait there. The waiting order says which.
//
// For the fewest moves, whose minimum is NP-hard to find, each program has a price: an estimate of
// what a vacancy there sets off. Admitting an applicant costs her own move, plus the price of the
// program that she gives up; an unplaced applicant costs nothing. A program's price is the least
// such cost in its front tie, and 0 if nobody waits. These are the distance labels of a
// shortest-path flow algorithm (Ahuja and Orlin, Naval Res. Logist. 38(3), 1991), and are kept as
// lazily: a cursor runs through the tie for an applicant at the price, and only when it finds none
// is the price worked out again. So a tie is read a few times in all, not once for each seat.

#ifndef STEADYMATCH_CORE_WAITING_NEXT_IN_LINE_H_
#define STEADYMATCH_CORE_WAITING_NEXT_IN_LINE_H_

#include <cstdint>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "absl/functional/function_ref.h"
#include "steadymatch/core/waiting/seating.h"

namespace steadymatch {

// The end of the acceptable entries that the program ranks level with `entry`.
Entry EndOfTie(const Side& programs, Agent program, Entry entry);

struct Intake {
  Agent program;
  Entry entry;  // In its list.
};

struct CoupleMove {
  int32_t couple;
  int32_t position;  // Of the pair, in its list.
};

using Admission = std::variant<Intake, CoupleMove>;

// REQUIRES that from one Forget() to the next nobody starts to wait. The seating must outlive it.
class NextInLine {
 public:
  NextInLine(Seating& seating, WaitingOrder order);

  WaitingOrder order() const { return order_; }

  // An entry of the program's list; none if nobody waits.
  std::optional<Entry> At(Agent program);

  // The same among those who are `eligible`, of whom `first` is the first who waits. It reads her
  // whole tie.
  Entry Among(Agent program, Entry first, absl::FunctionRef<bool(Entry)> eligible) const;
  // Of two who wait at the same rank, at any programs, the one with the lower key comes first.
  // `lottery_position` is hers under the tie-break.
  std::pair<int32_t, int32_t> KeyInTie(Entry entry, int32_t lottery_position) const;

  // Call before Seating::Undo().
  void Forget();

 private:
  struct FrontTie {
    Entry end = 0;
    Entry cursor = 0;
    int32_t price = 0;
  };

  // `first` is the first who waits. A new tie has its cursor at the end.
  FrontTie& FrontTieAt(Agent program, Entry first);
  std::optional<Entry> LotteryLoserAt(Agent program);
  std::optional<Entry> CheapestAt(Agent program);
  std::optional<Entry> CheapestAfterLookingAhead(Agent program);
  // The program that the applicant of this entry would give up, or kNobody.
  Agent PlaceOf(Entry entry) const;
  int32_t CostOfAdmitting(Entry entry) const;

  Seating& seating_;
  const Side& programs_;
  const WaitingOrder order_;
  std::vector<FrontTie> ties_;  // By program.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_NEXT_IN_LINE_H_
