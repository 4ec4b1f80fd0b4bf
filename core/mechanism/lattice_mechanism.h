// The mechanism for a market whose stable matchings form a lattice. Each stable goal and policy is
// a minimum cut over its rotations, and each relaxed one an assignment problem.

#ifndef STEADYMATCH_CORE_MECHANISM_LATTICE_MECHANISM_H_
#define STEADYMATCH_CORE_MECHANISM_LATTICE_MECHANISM_H_

#include "steadymatch/core/mechanism/mechanism.h"

namespace steadymatch {

class LatticeMechanism : public Mechanism {
 public:
  explicit LatticeMechanism(const PreparedMarket& prepared) : prepared_(prepared) {}

  Faults ObjectionsTo(const SolveOptions& options) const override;
  Faults ObjectionsTo(const RepairOptions& options) const override;
  absl::StatusOr<Matching> Solve(const SolveOptions& options, const Forecast& forecast,
                                 Work& work) const override;
  absl::StatusOr<Matching> Repair(const RepairOptions& options, const Round& round,
                                  const Matching& published, Work& work) const override;
  absl::StatusOr<Frontier> TraceFrontier(const Forecast& forecast, bool relaxed,
                                         const FrontierLimits& limits, Work& work) const override;
  absl::StatusOr<Risk> AssessRisk(const Round& round, const Matching& published,
                                  const Scenarios& scenarios, Work& work) const override;

 private:
  absl::StatusOr<Matching> Pursue(const SolveOptions& options, const Forecast& forecast,
                                  Work& work) const;
  absl::StatusOr<Matching> Apply(const RepairOptions& options, const Round& round,
                                 const Matching& published, Work& work) const;

  const PreparedMarket& prepared_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_LATTICE_MECHANISM_H_
