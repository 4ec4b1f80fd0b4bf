// Which of the pairs that a couple prefers have seats for it now, whoever else may want them.
//
// Each member must have a free seat to go to, or stay, or do without a place. One may also take
// over the seat that the other gives up, if its program ranks him higher or she has only just got
// it. But he may not pass a sure mover there: a single, or a couple that needs no other seat.

#ifndef STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_SEATS_H_
#define STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_SEATS_H_

#include <optional>
#include <set>

#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "steadymatch/core/waiting/next_in_line.h"

namespace steadymatch {

// What a pair asks of one program. `entry`, in its list, is the lower ranked of those who come.
struct Demand {
  Agent program;
  Entry entry;
  int32_t seats;
};
using Demands = absl::InlinedVector<Demand, 2>;

enum class Movers { kAll, kSure };

// Entries are of programs' lists. The seating must outlive it.
class CoupleSeats {
 public:
  explicit CoupleSeats(Seating& seating) : seating_(seating), market_(seating.market()) {}

  int32_t CoupleAt(Entry entry) const;
  Demands DemandsOf(int32_t couple, const Places& places) const;

  // The position of the best pair with which she can move there, as one of `movers`. Two who would
  // come together are found under the lower ranked. REQUIRES a free seat there.
  std::optional<int32_t> PairToMoveWith(Entry entry, Movers movers);
  // The move to the best pair that has seats, and all of whose demands are `fair`.
  std::optional<Intake> BestMove(int32_t couple, absl::FunctionRef<bool(const Demand&)> fair);
  std::optional<Intake> BestMove(int32_t couple);

  // No free seat tells when a handover has become possible. This finds a move that one allows.
  std::optional<Intake> OverlookedMove();

  // Call before Seating::Undo(). What it has learnt by the first call holds of every run.
  void Forget();

 private:
  bool HasSeats(int32_t couple, const Places& places);
  bool MayTakeOverSeat(const Demand& demand, const Places& places);
  bool WouldPassSureMover(const Demand& demand);

  Seating& seating_;
  const Market& market_;
  // The couples that have moved, or have been refused a handover for the time being.
  std::set<int32_t> watched_;
  std::optional<std::set<int32_t>> watched_from_the_start_;
  int32_t last_overlooked_ = 0;
  size_t changes_read_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_SEATS_H_
