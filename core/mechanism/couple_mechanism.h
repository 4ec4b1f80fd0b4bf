// The mechanism for a market with couples. Its stable matchings form no lattice, and there may be
// none, so it has one answer: the matching that was settled with the market.

#ifndef STEADYMATCH_CORE_MECHANISM_COUPLE_MECHANISM_H_
#define STEADYMATCH_CORE_MECHANISM_COUPLE_MECHANISM_H_

#include "steadymatch/core/mechanism/rerun_mechanism.h"

namespace steadymatch {

class CoupleMechanism : public RerunMechanism {
 public:
  // REQUIRES its settlement.
  explicit CoupleMechanism(Market coupled);

  using RerunMechanism::ObjectionsTo;
  Faults ObjectionsTo(const SolveOptions& options) const override;
  absl::StatusOr<Match> ApplicantOptimalIn(const Round& round, Work& work) const override;

  Survey survey() const override { return {.least_cost = first_matching()}; }
  size_t MemoryBytes() const override { return bytes_; }

 private:
  const Match& settled() const { return *market().settlement().match; }
  const Matching& first_matching() const override { return settled().matching; }
  absl::StatusOr<Solution> SolveWithinCapacities(const SolveOptions& options,
                                                 const Scenarios& scenarios,
                                                 Work& work) const override;
  absl::StatusOr<Solution> SolveWithExtraSeats(const SolveOptions& options, const Match& overbooked,
                                               const Scenarios& scenarios,
                                               Work& work) const override;

  const size_t bytes_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_COUPLE_MECHANISM_H_
