// The waiting-list policy: vacancy chains (Blum, Roth and Rothblum, J. Econ. Theory 76(2), 1997).
//
// Problem: fill the seats that departures free, and take nobody's place away.
// Method: a program with a free seat admits the next on its waiting list, whose old seat is then
// free in turn, until nobody waits at a program with a free seat. Chains begin in the order of the
// programs' ids. Invariant: applicants only gain, so waiting lists only shrink, and whoever a
// program has passed never waits there again. Complexity: one copy of the publication; after that,
// each run takes time in the list entries that its chains pass.
//
// Under reserves, shared caps and couples, reserves/reserve_line.h, cap_line.h and
// couples/couple_line.h say who is next.
//
// With one seat each at north and south, ann at north, bob at south waiting for north, and cy
// waiting for both: when ann leaves, north takes bob if it prefers him to cy, and south then takes
// cy.

#ifndef STEADYMATCH_CORE_WAITING_WAITING_LIST_REPAIR_H_
#define STEADYMATCH_CORE_WAITING_WAITING_LIST_REPAIR_H_

#include <deque>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/waiting/cap_line.h"
#include "steadymatch/core/waiting/couples/couple_line.h"
#include "steadymatch/core/waiting/next_in_line.h"
#include "steadymatch/core/waiting/reserves/reserve_line.h"
#include "steadymatch/core/waiting/seating.h"

namespace steadymatch {

// `published` is of `round` or an earlier one, and both must outlive this. For one thread at a
// time.
class WaitingListRepair {
 public:
  WaitingListRepair(const Round& round, const Publication& published, WaitingOrder order);
  WaitingListRepair(const WaitingListRepair&) = delete;
  WaitingListRepair& operator=(const WaitingListRepair&) = delete;

  // Repairs the published matching, whatever earlier runs did. `departures` must have all who have
  // left or settled since it was published, and may have more; its capacities are not read.
  absl::Status Run(const Departures& departures, Work& work);

  // The result of the last run.
  const Seating& seating() const { return seating_; }

 private:
  // False only if it has no seat to offer, and cannot make way for one in its cap.
  bool MayAdmit(Agent program) const;
  std::optional<Admission> NextAdmission(Agent program);
  // Returns whether it was not queued, and now must be.
  bool MarkQueued(Agent program);
  void QueueFreeSeats();
  // She has entered a cap, and so may now take free seats of its other programs.
  void QueueBetterPlacesInCap(const Intake& intake);
  void MoveCouple(CoupleMove move);
  void Admit(const Admission& admission);
  absl::Status FollowChains(Work& work);

  Seating seating_;
  NextInLine next_in_line_;
  ReserveLines reserve_lines_;
  CapLines cap_lines_;
  CoupleLines couple_lines_;
  const Rules& rules_;
  std::vector<Agent> wanted_from_the_start_;  // Programs that admit though nobody leaves.
  std::deque<Agent> queue_;
  std::vector<bool> is_queued_;  // By program.
};

// One run, for the round's own departures. Its result is checked against the waiting list's
// promises, and is INTERNAL if it breaks one.
absl::StatusOr<Matching> RepairByWaitingLists(const Round& round, const Publication& published,
                                              WaitingOrder order, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_WAITING_LIST_REPAIR_H_
