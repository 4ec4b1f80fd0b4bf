// The rotations of a market after departures on one side, in time that depends on how far they
// reach and not on the size of the market.
//
// Start from the stable matching that is best for the leavers' side.
//  1. The leavers' partners fill their seats again, by proposals. This gives a stable matching.
//  2. Apply every rotation in which their side proposes. This gives the matching of the smaller
//     market that is best for the leavers' side.
//  3. Apply every rotation in the other direction. These are all its rotations.
//
// A rotation either could be applied to the starting matching, or has a member that has changed, or
// has a proposer whose first offer went to a receiver that has changed. So the walks of steps 2 and
// 3 start only there.
//
// Invariant: between two calls the workspace holds the starting matching, and a call undoes only
// what it has changed.
// Complexity: linear in the entries that the chains and walks read. At worst that is the market.
//
// Whoever of a cohort leaves, its program has a seat to fill. So that repair is made once, with all
// of them still there, and holds for each whom it never asked: who got no offer, made none, and is
// no program's first offer.
//
// Step 1 follows the vacancy chains of Blum, Roth and Rothblum (J. Econ. Theory 76(2), 1997).

#ifndef STEADYMATCH_CORE_STABLE_LOCAL_REPAIR_H_
#define STEADYMATCH_CORE_STABLE_LOCAL_REPAIR_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "steadymatch/core/stable/engagements.h"
#include "steadymatch/core/stable/repair_base.h"
#include "steadymatch/core/stable/rotation_walk.h"
#include "steadymatch/core/stable/rotations.h"

namespace steadymatch {

// An applicant and her entry, or kUnplaced.
struct Placement {
  Agent applicant;
  Entry entry;

  bool operator==(const Placement&) const = default;
};

// The lattice of a market without some agents, as far as it differs from the starting matching.
struct LocalLattice {
  // Every applicant who may have another place, with hers in the applicant-optimal matching.
  std::vector<Placement> applicant_optimal;
  Rotations rotations;
  // Proportional to the time taken, and the same on every machine.
  int64_t effort = 0;
};

// One thread's workspace for departures on one side.
template <Role kLeaving>
class LocalRepair {
 public:
  explicit LocalRepair(const RepairBase& base);

  // Valid until the next call.
  const LocalLattice& Without(std::span<const Agent> leavers);
  // The same, and faster if the members of a cohort come one after the other.
  const LocalLattice& WithoutOne(Agent leaver)
    requires(kLeaving == Role::kApplicant);

 private:
  static constexpr Role kStaying = Opposite(kLeaving);

  // Finds offers from the shortlists where it can, and records who has changed.
  template <Role kProposer>
  class Guide;

  // Of the `vacancies_`, into `result_`.
  void Repair();
  void NoteChange(Role role, Agent agent);
  // For the changed applicants who are not in the result yet.
  void RecordPlaces(const Engagements& source);
  void Remove(Agent leaver);
  void UndoChanges();
  template <Role kProposer>
  void WalkFromChanges(RotationWalk<kProposer>& walk, Rotations* found);

  const RepairBase& base_;
  Engagements engagements_;
  // The agents whose partners have changed in this call: as a list, and by agent.
  BySide<std::vector<Agent>> changed_;
  BySide<std::vector<uint8_t>> has_changed_;
  std::vector<Agent> vacancies_;  // A partner of a leaver for each seat that is given up.
  RotationWalk<kStaying> walk_to_leavers_optimum_;
  RotationWalk<kLeaving> walk_through_lattice_;
  LocalLattice result_;

  // The repair of one vacancy at a program, or of none for the unplaced.
  struct SharedRepair {
    std::optional<Agent> program;
    LocalLattice result;       // Its first placement is left for the leaver.
    std::vector<Agent> asked;  // Of its cohort, rising.
  };
  SharedRepair shared_;
  bool is_making_shared_ = false;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_LOCAL_REPAIR_H_
