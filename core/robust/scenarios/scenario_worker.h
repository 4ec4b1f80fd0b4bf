// Solves one scenario after another on one thread: departures on one side by a repair, anything
// else from scratch. Either way it gets the smaller market's rotations, and chooses among them.

#ifndef STEADYMATCH_CORE_ROBUST_SCENARIOS_SCENARIO_WORKER_H_
#define STEADYMATCH_CORE_ROBUST_SCENARIOS_SCENARIO_WORKER_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/robust/scenarios/differences.h"
#include "steadymatch/core/robust/scenarios/scenario_goal.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/core/stable/bulk_repair.h"
#include "steadymatch/core/stable/local_repair.h"
#include "steadymatch/core/stable/precedence.h"

namespace steadymatch {

// Where local repair starts after departures on one side. All workers share it.
struct RepairStart {
  RepairStart(const ScenarioGoal& goal, Role leaving);

  RepairBase base;
  // Where the starting matching differs from the goal's reference.
  std::vector<Placement> placements;
};

struct RepairStarts : BySide<std::optional<RepairStart>> {
  std::optional<BulkRepairBase> many_applicants;
};

class ScenarioWorker {
 public:
  // Departures on a side without a start are solved from scratch too.
  ScenarioWorker(const ScenarioGoal& goal, const RepairStarts& starts);

  // Adds the scenario to solved(), and returns the effort that it took.
  absl::StatusOr<int64_t> Solve(const Departures& departures, Work& work);

  Differences& solved() { return solved_; }

 private:
  absl::StatusOr<int64_t> SolveOnLattice(
      const Lattice& lattice, const LeaverSet& leavers,
      absl::FunctionRef<std::vector<Requirement>()> find_requirements, Work& work);
  absl::StatusOr<int64_t> SolveLocally(Role leaving, const LeaverSet& leavers, Work& work);
  const LocalLattice& Without(Role leaving, std::span<const Agent> leavers);

  // Sets `best_`. Most scenarios are decided without the requirements.
  absl::Status Choose(const Rotations& rotations,
                      absl::FunctionRef<std::vector<Requirement>()> find_requirements, Work& work);
  void Seal(const LeaverSet& leavers, const Rotations& rotations);

  const ScenarioGoal& goal_;
  const RepairStarts& starts_;
  std::optional<LocalRepair<Role::kApplicant>> applicant_repair_;
  std::optional<LocalRepair<Role::kProgram>> program_repair_;
  std::optional<BulkRepair> bulk_repair_;
  PrecedenceFinder precedence_;
  RotationWeights weights_;
  BestRotations best_;
  std::vector<Entry> place_;  // By applicant, during a local repair.
  std::vector<uint32_t> goal_workspace_;
  Differences solved_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SCENARIOS_SCENARIO_WORKER_H_
