// Which of the pairs that a couple prefers have seats for it now, whoever else may want them.
//
// Each member must have a free seat to go to, or stay, or do without a place. One may also take
// over the seat that the other gives up, if its program ranks him higher or she has only just got
// it. But he may not pass a sure mover there: a single, or a couple that needs no other seat. The
// lottery decides a tie for that; under other waiting orders, he loses it.

#ifndef STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_SEATS_H_
#define STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_SEATS_H_

#include <optional>
#include <set>

#include "absl/functional/function_ref.h"
#include "steadymatch/core/waiting/couples/couple_wishes.h"
#include "steadymatch/core/waiting/next_in_line.h"

namespace steadymatch {

// Entries are of programs' lists. REQUIRES what CoupleWishes does.
class CoupleSeats {
 public:
  CoupleSeats(Seating& seating, WaitingOrder order)
      : seating_(seating), market_(seating.market()), order_(order), wishes_(seating, order) {}

  // Call after the seating has changed.
  void Update();
  // Call before Seating::Undo(). What it has learnt by the first call holds of every run.
  void Forget();

  int32_t CoupleAt(Entry entry) const;
  // Whether the waiting order puts her, and all below her on the list, after the other.
  bool IsSurelyAfter(Entry entry, Entry other) const;

  // Visits those of `movers` who can move there and are not `too_low`, in no order and perhaps more
  // than once. Two who would come together are found under the later. Whoever is after one
  // who is too low must be so too. REQUIRES a free seat there.
  void ForEachMover(Agent program, Movers movers, absl::FunctionRef<bool(Entry)> too_low,
                    absl::FunctionRef<void(Entry)> visit);
  // The move to the best pair that has seats, and all of whose demands are `fair`.
  std::optional<CoupleMove> BestMove(int32_t couple, absl::FunctionRef<bool(const Demand&)> fair);
  std::optional<CoupleMove> BestMove(int32_t couple);

  // No free seat tells when a handover has become possible. This finds a couple that can now move.
  std::optional<int32_t> FindOverlooked();

 private:
  bool CanMoveTo(Entry entry);
  bool IsDueToMove(int32_t couple);
  bool IsFree(const Demand& demand) const { return seating_.room(demand.program) >= demand.seats; }
  bool HasSeats(const Demands& demands);
  bool MayTakeOverSeat(const Demand& demand);

  Seating& seating_;
  const Market& market_;
  const WaitingOrder order_;
  CoupleWishes wishes_;
  // The couples that have moved, or have been refused a handover for the time being.
  std::set<int32_t> watched_;
  std::optional<std::set<int32_t>> watched_from_the_start_;
  int32_t last_overlooked_ = 0;
  size_t changes_read_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_SEATS_H_
