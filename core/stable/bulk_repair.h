// The lattice of a market after many applicants have left. Their chains reach most programs, so
// unlike local repair it keeps no record of who has changed.
//
// Start from the program-optimal matching. When applicants leave, the others only gain, so each
// program's list is pruned once to those below its cut-off who would come.
//  1. The programs fill their seats again from those shortlists. The order of proposals does not
//     matter, so this is the smaller market's program-optimal matching.
//  2. Undo every rotation. That meets each once, and ends at the applicant-optimal matching.
//
// Complexity: linear in the agents and in the shortlists' entries that are read.

#ifndef STEADYMATCH_CORE_STABLE_BULK_REPAIR_H_
#define STEADYMATCH_CORE_STABLE_BULK_REPAIR_H_

#include <cstdint>
#include <span>
#include <vector>

#include "steadymatch/core/stable/repair_base.h"
#include "steadymatch/core/stable/rotation_walk.h"

namespace steadymatch {

// Immutable, and shared by all threads.
struct BulkRepairBase {
  explicit BulkRepairBase(const Market& market);

  Engagements engagements;
  AgentLists<Offer> shortlists;
};

// One thread's workspace.
class BulkRepair {
 public:
  explicit BulkRepair(const BulkRepairBase& base);

  // Without its requirements, which most callers do not need.
  Lattice Without(std::span<const Agent> applicants);

 private:
  class Guide;

  void FillVacancies(Guide& guide);

  const BulkRepairBase& base_;
  Engagements engagements_;
  // By program, a position among all shortlists. No offer before it is wanted any more.
  std::vector<int32_t> next_offer_;
  std::vector<Agent> vacancies_;
  RotationWalk<Role::kProgram> walk_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_BULK_REPAIR_H_
