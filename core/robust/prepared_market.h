// A market with its stable matchings and its scenario optima: for each scenario, the stable
// matching of least social cost without those who leave.

#ifndef STEADYMATCH_CORE_ROBUST_PREPARED_MARKET_H_
#define STEADYMATCH_CORE_ROBUST_PREPARED_MARKET_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/robust/scenarios/baseline.h"
#include "steadymatch/core/robust/scenarios/differences.h"
#include "steadymatch/core/robust/scenarios/scenario_solver.h"
#include "steadymatch/core/stable/lattice.h"

namespace steadymatch {

// Const members are thread-safe.
class PreparedMarket {
 public:
  // Finds the rotations, and the optimum when nobody leaves.
  static absl::StatusOr<PreparedMarket> Create(Market market, Work& work);

  // Computes and keeps the optimum for each single departure, as far as the budget reaches. This
  // only saves time later: no result depends on it.
  absl::Status PrecomputeSingleLeavers(const Budget& budget, Work& work);

  const Market& market() const { return market_; }
  const Lattice& lattice() const { return lattice_; }
  const Baseline& baseline() const { return baseline_; }
  const TiedOptima* baseline_ties() const { return baseline_ties_.get(); }

  absl::StatusOr<Matching> Optimum(const Departures& departures, Work& work) const;

  // The optima of as many scenarios as fit the budget.
  absl::StatusOr<OptimumSet> Optima(const Scenarios& scenarios, const Budget& budget,
                                    Work& work) const;

  // Visits each scenario's optimum, in a fixed order. `known` holds some from Optima(), or none.
  absl::Status ForEachOptimum(const Scenarios& scenarios, const OptimumSet& known, Work& work,
                              OptimumVisitor visit) const;

  int64_t precomputed_count() const { return single_leavers_.solved.size; }
  // How many scenario optima have been computed so far, kept or not.
  int64_t computed_count() const { return *computed_count_; }
  size_t MemoryBytes() const;

 private:
  PreparedMarket(Market market, Lattice lattice, const BestRotations& best);

  std::optional<Difference> Precomputed(std::optional<Leaver> leaver) const;

  Market market_;
  Lattice lattice_;
  Baseline baseline_;
  std::unique_ptr<TiedOptima> baseline_ties_;
  OptimumSet single_leavers_;  // The applicants, then the programs.
  std::unique_ptr<std::atomic<int64_t>> computed_count_ = std::make_unique<std::atomic<int64_t>>(1);
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_PREPARED_MARKET_H_
