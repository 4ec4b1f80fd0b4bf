// The pairs that couples wait for, filed by program and by what else each needs.
//
// Many who stand high on a program's list cannot come, because their partners' programs are full.
// Filed like this, they are all skipped in one step. That pays only where a program lists more
// members of couples than there are programs, and so other lists are simply read. Complexity: a
// couple that changes is filed anew, in time that follows the pairs which it prefers.

#ifndef STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_WISHES_H_
#define STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_WISHES_H_

#include <compare>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/btree_set.h"
#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "steadymatch/core/waiting/seating.h"

namespace steadymatch {

// What a pair asks of one program. `entry`, in its list, is of the one who comes, or of two the
// later on its waiting list.
struct Demand {
  Agent program;
  Entry entry;
  int32_t seats;
  // Whether his partner gives up a seat there that may pass to him: the program ranks him higher,
  // or she has only just got it.
  bool may_be_handed_over;
};
using Demands = absl::InlinedVector<Demand, 2>;

Demands DemandsOf(const Seating& seating, WaitingOrder order, int32_t couple, const Places& places);

// The position of the best pair that a whole couple waits for, and whose demands are
// `chosen`.
std::optional<int32_t> FindAwaitedPair(const Seating& seating, WaitingOrder order, int32_t couple,
                                       absl::FunctionRef<bool(const Demands&)> chosen);

// Sure movers need no seat but the one in question.
enum class Movers { kAll, kSure };

// For an entry of a program's list: the position of the best pair that makes her a sure mover
// there.
std::optional<int32_t> SurePairOf(const Seating& seating, Entry entry);

// REQUIRES a seating that is still as published, and outlives it.
class CoupleWishes {
 public:
  CoupleWishes(const Seating& seating, WaitingOrder order);

  // Call after the seating has changed.
  void Update();
  // Call before Seating::Undo().
  void Forget();

  // Visits the entries of the program's list that may be among `movers`, if it has a seat for them.
  // They come in several rising runs, each of which ends at the first that is `too_low`. One that
  // is `in_doubt` may turn out to have no seats; no sure mover is.
  void ForEachMover(Agent program, Movers movers, absl::FunctionRef<bool(Entry)> too_low,
                    absl::FunctionRef<void(Entry entry, bool in_doubt)> visit) const;

 private:
  struct Wish {
    auto operator<=>(const Wish&) const = default;

    Agent program;
    // A free seat at this program, which may be the same; or kNothing or kHandover.
    Agent also_needs;
    Entry entry;
  };
  static constexpr Agent kNothing = -2;
  static constexpr Agent kHandover = -1;

  bool IsFiled(Agent program) const;
  std::vector<Wish> WishesOf(int32_t couple) const;
  // Returns those that were filed before.
  std::vector<Wish> File(int32_t couple, std::vector<Wish> wishes);
  void UpdateCoupleOf(Agent applicant);

  const Seating& seating_;
  const WaitingOrder order_;
  absl::btree_set<Wish> wishes_;
  std::vector<std::vector<Wish>> filed_;  // By couple. Empty if no program is filed.
  // Since the published state, in order.
  std::vector<std::pair<int32_t, std::vector<Wish>>> replaced_;
  size_t touched_read_ = 0;
  size_t changes_read_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_COUPLES_COUPLE_WISHES_H_
