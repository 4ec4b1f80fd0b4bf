// A stable matching and its reversions, made to fit each other again after a program closes or
// opens.
//
// A giver keeps the seats that it passes on, as empty ones, and so sees when an applicant wants one
// back. Its spare seats less those that it has passed on are its surplus.
//
// Invariants, whenever it is stable: no surplus is negative, and a program without a surplus has
// had all that its givers may pass on. A program with a surplus has no use for more, so its givers
// may hold seats back. That keeps a change from running down a whole chain of empty seats; the
// matching is the same as if all had been passed on.
//
// An irregular giver has both exclusive and other reserves. With fewer seats it may move an
// applicant to an exclusive one, and then have more to spare. So it does give up what it passes on,
// and is counted anew, from nothing, after each change.
//
// Several sets of reversions may fit. live_settlement.h finds the least.

#ifndef STEADYMATCH_CORE_STABLE_LIVE_REVERSIONS_H_
#define STEADYMATCH_CORE_STABLE_LIVE_REVERSIONS_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/agenda.h"
#include "steadymatch/core/base/index_set.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/live_matching.h"

namespace steadymatch {

// Of no further use after an error.
class LiveReversions {
 public:
  // It sets the capacities of `matching`, which is of `plain`: the market's blocks if it has
  // reserves, and else itself. `most_to_revert` is by program, for while it is open.
  LiveReversions(const Market& market, const Market& plain, std::vector<int32_t> most_to_revert,
                 LiveMatching& matching, Work& work);

  // Both leave the irregular givers passing on nothing. Start comes first, opens all programs, and
  // finds the least reversions.
  absl::Status Start();
  absl::Status SetClosed(Agent program, bool is_closed);
  // Reversions that were the least stay so.
  absl::Status CountIrregularGivers();

  // Takes one seat from a full receiver, and follows the proposals. Returns whether they made one
  // of its givers take that seat back: then all is stable again, with fewer seats reverted.
  // REQUIRES a trial of the matching, which must be undone after a false.
  absl::StatusOr<bool> WithdrawSeat(Agent receiver);
  // These end the matching's trial too.
  void KeepTrial();
  void UndoTrial();

  bool is_closed(Agent program) const { return is_closed_[program]; }
  int32_t SizeOf(Agent program) const;
  int64_t SurplusOf(Agent program) const;
  // As LiveMatching::TakeTouched, but of programs and not of their blocks.
  const std::vector<Agent>& TakeTouched();

  // With the seats that are held back passed on.
  Settlement ToSettlement() const;

 private:
  template <typename Visit>
  void ForEachBlockOf(Agent program, Visit visit) const;
  Agent ReceiverOf(Agent giver) const { return rules_.of(giver).reversion->receiver; }
  int64_t SpareSeatsOf(Agent program) const;
  bool WantsSeats(Agent program) const;
  // If it had `more` seats, and held none back.
  int32_t SeatsOwedBy(Agent giver, int64_t more = 0) const;
  int32_t SeatsToRevert(Agent giver) const;

  void Reseat(Agent program);
  void Revert(Agent giver, int32_t seats);
  void Review(Agent giver);
  void AskForSeats(Agent receiver);
  void NoteTouched();
  absl::Status Stabilize();

  const Rules& rules_;
  const BlockIndex* const blocks_;  // Null without reserves.
  LiveMatching& matching_;
  Work& work_;
  std::vector<Agent> program_of_block_;
  const std::vector<Agent> givers_first_;
  std::vector<Agent> irregular_givers_;  // In that order.

  // By program.
  std::vector<int32_t> position_;  // In `givers_first_`.
  std::vector<std::vector<Agent>> givers_;
  std::vector<bool> is_irregular_;
  std::vector<bool> is_closed_;
  const std::vector<int32_t> most_to_revert_;
  std::vector<int32_t> reverted_;
  std::vector<int64_t> received_;
  // Its givers that hold seats back, and some that no longer do; and whether a giver is among
  // those.
  std::vector<std::vector<Agent>> holding_back_;
  std::vector<bool> may_hold_back_;

  bool passes_on_all_ = true;  // Only during Start.
  IndexSet due_givers_;        // Their positions.
  Agenda touched_;
  int64_t steps_ = 0;

  Agent lacks_a_seat_ = kNobody;                              // By WithdrawSeat.
  std::vector<std::pair<Agent, int32_t>> formerly_reverted_;  // What the trial has replaced.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_LIVE_REVERSIONS_H_
