// The mechanism for a market whose stable matchings form a lattice. A stable goal or policy is one
// of the lattice's ends or a minimum cut over its rotations, and a relaxed one an assignment
// problem.

#ifndef STEADYMATCH_CORE_MECHANISM_LATTICE_MECHANISM_H_
#define STEADYMATCH_CORE_MECHANISM_LATTICE_MECHANISM_H_

#include <memory>

#include "steadymatch/core/mechanism/mechanism.h"
#include "steadymatch/core/mechanism/recent_forecasts.h"
#include "steadymatch/core/robust/prepared_market.h"

namespace steadymatch {

class LatticeMechanism : public Mechanism {
 public:
  // Preparing ahead solves each single departure.
  static absl::StatusOr<std::unique_ptr<const LatticeMechanism>> Create(Market market,
                                                                        Preparation preparation,
                                                                        Work& work);
  explicit LatticeMechanism(PreparedMarket prepared);

  const Market& market() const override { return prepared_.market(); }

  absl::StatusOr<Match> ApplicantOptimalIn(const Round& round, Work& work) const override;
  absl::StatusOr<Frontiers> TraceFrontiers(const Scenarios& scenarios,
                                           const std::optional<FrontierLimits>& relaxed,
                                           Work& work) const override;
  absl::StatusOr<Appraisal> Appraise(const Round& round, const Matching& matching,
                                     const Scenarios& scenarios, double nu,
                                     Work& work) const override;

  Survey survey() const override;
  int64_t computed_optima() const override { return prepared_.computed_count(); }
  size_t MemoryBytes() const override { return prepared_bytes_ + forecasts_.MemoryBytes(); }

 private:
  absl::StatusOr<Matching> ApplyPolicy(const RepairOptions& options, const Round& round,
                                       const Matching& published, Work& work) const;
  friend class BlockMechanism;

  absl::StatusOr<Solution> SolveWithinCapacities(const SolveOptions& options,
                                                 const Scenarios& scenarios,
                                                 Work& work) const override;
  absl::StatusOr<Match> Rematch(const RepairOptions& options, const Round& round,
                                const Matching& published, Work& work) const override;
  absl::StatusOr<Repairs> RematchesOf(const RepairOptions& options, const Round& round,
                                      const Matching& published, Work& work) const override;
  absl::StatusOr<Matching> Pursue(const SolveOptions& options, const Forecast& forecast,
                                  Work& work) const;

  const PreparedMarket prepared_;
  const size_t prepared_bytes_;
  mutable RecentForecasts forecasts_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_LATTICE_MECHANISM_H_
