// The mechanism for a market with shared caps. It knows the two extreme matchings, and so has an
// answer to every goal only where they are the same.

#ifndef STEADYMATCH_CORE_MECHANISM_CAP_MECHANISM_H_
#define STEADYMATCH_CORE_MECHANISM_CAP_MECHANISM_H_

#include "steadymatch/core/mechanism/rerun_mechanism.h"

namespace steadymatch {

class CapMechanism : public RerunMechanism {
 public:
  explicit CapMechanism(Market capped);

  using RerunMechanism::ObjectionsTo;
  Faults ObjectionsTo(const SolveOptions& options) const override;
  absl::StatusOr<Match> ApplicantOptimalIn(const Round& round, Work& work) const override;

  Survey survey() const override;
  size_t MemoryBytes() const override { return bytes_; }

 private:
  const Matching& first_matching() const override { return favourite_.applicants; }
  absl::StatusOr<Solution> SolveWithinCapacities(const SolveOptions& options,
                                                 const Scenarios& scenarios,
                                                 Work& work) const override;

  // Programs differ in size between the stable matchings, and were settled for the applicants'.
  void ObjectToShortPrograms(Faults& faults) const;

  const BySide<Matching> favourite_;  // Of each side.
  const size_t bytes_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_CAP_MECHANISM_H_
