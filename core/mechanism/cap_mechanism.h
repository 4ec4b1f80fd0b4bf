// The mechanism for a market with shared caps. It knows the two extreme matchings, and so has an
// answer to every goal only where they are the same. It has no scenario optima, and so no regret.

#ifndef STEADYMATCH_CORE_MECHANISM_CAP_MECHANISM_H_
#define STEADYMATCH_CORE_MECHANISM_CAP_MECHANISM_H_

#include <optional>

#include "steadymatch/core/mechanism/mechanism.h"

namespace steadymatch {

class CapMechanism : public Mechanism {
 public:
  explicit CapMechanism(Market market);

  const Market& market() const override { return market_; }
  Goal default_goal() const override { return Goal::kApplicantOptimal; }
  RepairPolicy default_policy() const override { return RepairPolicy::kWaitingList; }

  Faults ObjectionsTo(const SolveOptions& options) const override;
  Faults ObjectionsTo(const RepairOptions& options, const Round& round) const override;
  Matching ApplicantOptimalIn(const Round& round) const override;
  absl::StatusOr<Frontiers> TraceFrontiers(const Scenarios& scenarios,
                                           const std::optional<FrontierLimits>& relaxed,
                                           Work& work) const override;
  absl::StatusOr<Appraisal> Appraise(const Round& round, const Matching& matching,
                                     const Scenarios& scenarios, double nu,
                                     Work& work) const override;

  Survey survey() const override;
  int64_t computed_optima() const override { return 0; }
  size_t MemoryBytes() const override { return bytes_; }

 private:
  absl::StatusOr<Solution> SolveWithinCapacities(const SolveOptions& options,
                                                 const Scenarios& scenarios,
                                                 Work& work) const override;
  absl::StatusOr<Matching> Rematch(const RepairOptions& options, const Round& round,
                                   const Matching& published, Work& work) const override;
  absl::StatusOr<Repairs> RematchesOf(const RepairOptions& options, const Round& round,
                                      const Matching& published, Work& work) const override;

  // Programs differ in size between the stable matchings, and were settled for the applicants'.
  void ObjectToShortPrograms(Faults& faults) const;

  const Market market_;
  const BySide<Matching> favourite_;  // Of each side.
  const size_t bytes_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_CAP_MECHANISM_H_
