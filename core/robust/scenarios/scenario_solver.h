// Solves many scenarios on all threads, in bounded memory. What is solved, and the order in which
// it is handed over, do not depend on the number of threads.

#ifndef STEADYMATCH_CORE_ROBUST_SCENARIOS_SCENARIO_SOLVER_H_
#define STEADYMATCH_CORE_ROBUST_SCENARIOS_SCENARIO_SOLVER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/robust/scenarios/differences.h"
#include "steadymatch/core/robust/scenarios/scenario_worker.h"

namespace steadymatch {

// A bound on optima that are computed ahead and kept. It is exceeded by at most one chunk.
struct Budget {
  // Linear in the market's size, and several times what realistic markets need.
  static Budget For(const Market& market);

  bool IsSpentBy(int64_t used_bytes, int64_t used_effort) const {
    return used_bytes >= bytes || used_effort >= effort;
  }

  int64_t bytes;
  int64_t effort;  // About one for each list entry that is read.
};

using KnownOptima = absl::FunctionRef<std::optional<Difference>(int64_t index)>;
using OptimumVisitor = absl::FunctionRef<absl::Status(int64_t index, const Difference& difference)>;

// For one caller at a time. The goal and the scenarios must outlive it.
class ScenarioSolver {
 public:
  ScenarioSolver(const ScenarioGoal& goal, const Scenarios& scenarios, Work& work);

  // As many scenarios as fit the budget.
  absl::StatusOr<OptimumSet> SolveWithin(const Budget& budget);

  // Calls `visit` for each scenario, on this thread, solving those that are not known, until it
  // fails. The order depends on the market and the scenarios alone.
  absl::Status ForEach(KnownOptima known, OptimumVisitor visit);
  absl::Status ForEach(OptimumVisitor visit);

  int64_t solved_count() const { return solved_count_; }

 private:
  // Sets up local repair and the size of a chunk, if that is worth it for these scenarios.
  absl::Status PrepareToSolve(std::span<const int64_t> indices);
  // As many of them as fit the budget, from the front.
  absl::StatusOr<Chunks> SolveFirst(std::span<const int64_t> indices, const Budget& budget);

  const ScenarioGoal& goal_;
  const Scenarios& scenarios_;
  Work& work_;
  const std::vector<int64_t> order_;  // In which the scenarios are solved and visited.
  RepairStarts repair_starts_;
  int32_t chunk_size_ = 1;
  std::vector<std::unique_ptr<ScenarioWorker>> workers_;
  int64_t solved_count_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SCENARIOS_SCENARIO_SOLVER_H_
