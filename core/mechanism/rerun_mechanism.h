// What the mechanisms without a lattice share. They repair by the waiting list, or run the match
// again. They have no scenario optima, and so no regret.

#ifndef STEADYMATCH_CORE_MECHANISM_RERUN_MECHANISM_H_
#define STEADYMATCH_CORE_MECHANISM_RERUN_MECHANISM_H_

#include <optional>

#include "steadymatch/core/mechanism/mechanism.h"

namespace steadymatch {

class RerunMechanism : public Mechanism {
 public:
  const Market& market() const override { return market_; }
  Goal default_goal() const override { return Goal::kApplicantOptimal; }
  RepairPolicy default_policy() const override { return RepairPolicy::kWaitingList; }

  using Mechanism::ObjectionsTo;
  Faults ObjectionsTo(const RepairOptions& options, const Round& round) const override;
  absl::StatusOr<Frontiers> TraceFrontiers(const Scenarios& scenarios,
                                           const std::optional<FrontierLimits>& relaxed,
                                           Work& work) const override;
  absl::StatusOr<Appraisal> Appraise(const Round& round, const Matching& matching,
                                     const Scenarios& scenarios, double nu,
                                     Work& work) const override;

  int64_t computed_optima() const override { return 0; }

 protected:
  // `rule` is what takes the lattice away.
  RerunMechanism(Market market, Rule rule);

  // The applicant-optimal matching of the first round.
  virtual const Matching& first_matching() const = 0;
  Solution SolutionOf(Match match, const Scenarios& scenarios) const;

 private:
  absl::StatusOr<Match> Rematch(const RepairOptions& options, const Round& round,
                                const Matching& published, Work& work) const override;
  absl::StatusOr<Repairs> RematchesOf(const RepairOptions& options, const Round& round,
                                      const Matching& published, Work& work) const override;

  const Market market_;
  const Rule rule_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_RERUN_MECHANISM_H_
