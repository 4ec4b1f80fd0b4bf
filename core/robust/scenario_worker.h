// Solves one scenario after another on one thread: departures on one side by local repair, anything
// else from scratch.

#ifndef STEADYMATCH_CORE_ROBUST_SCENARIO_WORKER_H_
#define STEADYMATCH_CORE_ROBUST_SCENARIO_WORKER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/robust/baseline.h"
#include "steadymatch/core/robust/differences.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/core/stable/local_repair.h"
#include "steadymatch/core/stable/precedence.h"

namespace steadymatch {

// Which stable matching each scenario is to yield, and what it is compared with.
struct ScenarioQuestion {
  const Market& market;
  const Lattice& lattice;
  const Matching& reference;
  // With a baseline, whose matching is the reference: the scenario optimum, with its seats and
  // ties. Without: the fewest moves from the reference.
  const Baseline* baseline;
};

// What the workers share for local repair after departures on one side.
struct RepairKit {
  RepairKit(const ScenarioQuestion& question, Role leaving);

  RepairBase base;
  // Where the starting matching differs from the reference.
  std::vector<Placement> start_moves;
};

using RepairKits = BySide<std::optional<RepairKit>>;

class ScenarioWorker {
 public:
  // Departures on a side without a kit are solved from scratch too.
  ScenarioWorker(const ScenarioQuestion& question, const RepairKits& kits);

  // Adds the scenario to solved(), and returns the effort that it took.
  absl::StatusOr<int64_t> Solve(const Departures& leavers, Work& work);

  Differences& solved() { return solved_; }

 private:
  // These append the moves, and leave the ties and the effort in the members.
  absl::Status SolveFromScratch(const Departures& leavers, Work& work);
  absl::Status SolveLocally(Role role, std::span<const Agent> leavers, Work& work);

  // `requirements` are found if they are needed and not given.
  absl::Status Choose(const Rotations& rotations, const std::vector<Requirement>* requirements,
                      Work& work);

  const ScenarioQuestion& question_;
  const RepairKits& kits_;
  std::optional<LocalRepair<Role::kApplicant>> applicant_repair_;
  std::optional<LocalRepair<Role::kProgram>> program_repair_;
  PrecedenceFinder precedence_;
  RotationWeights weights_;
  BestRotations best_;
  std::vector<Entry> place_;  // By applicant, during a local repair.
  std::vector<uint32_t> events_;
  std::unique_ptr<TiedOptima> ties_;
  int64_t effort_ = 0;
  Differences solved_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SCENARIO_WORKER_H_
