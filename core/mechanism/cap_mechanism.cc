#include "steadymatch/core/mechanism/cap_mechanism.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/stable/capped_acceptance.h"

namespace steadymatch {

CapMechanism::CapMechanism(Market capped)
    : RerunMechanism(std::move(capped), Rule::kSharedCaps),
      favourite_{CappedAcceptance(Round(market()), Role::kApplicant),
                 CappedAcceptance(Round(market()), Role::kProgram)},
      bytes_(market().MemoryBytes() + BytesOf(favourite_.applicants, favourite_.programs)) {}

Survey CapMechanism::survey() const {
  return {.least_cost = favourite_.applicants,
          .has_one_stable_matching = favourite_.applicants == favourite_.programs};
}

Faults CapMechanism::ObjectionsTo(const SolveOptions& options) const {
  Faults faults = Mechanism::ObjectionsTo(options);
  // With overbooking, it is the market of the larger capacities that is asked.
  if (!faults.empty() || options.overbook || favourite_.applicants == favourite_.programs) {
    return faults;
  }
  if (options.goal == Goal::kProgramOptimal) {
    ObjectToShortPrograms(faults);
  } else if (options.goal != Goal::kApplicantOptimal) {
    faults.Add("goal",
               "under shared caps, a market with several stable matchings has only "
               "GOAL_APPLICANT_OPTIMAL and GOAL_PROGRAM_OPTIMAL");
  }
  return faults;
}

void CapMechanism::ObjectToShortPrograms(Faults& faults) const {
  const Round round(market());
  const Audit settled_for(round, favourite_.applicants);
  const Audit asked_for(round, favourite_.programs);
  for (Agent program = 0; program < market().programs().size(); ++program) {
    const int32_t minimum = market().rules().of(program).min_size;
    if (asked_for.admitted(program) >= std::min(minimum, settled_for.admitted(program))) continue;
    faults.Add("goal",
               absl::StrCat("GOAL_PROGRAM_OPTIMAL cannot honour the minimum sizes: under the "
                            "shared caps it leaves ",
                            market().program_ids().Describe(program), " with ",
                            asked_for.admitted(program), " of ", minimum));
  }
}

absl::StatusOr<Match> CapMechanism::ApplicantOptimalIn(const Round& round, Work& /*work*/) const {
  return Match{CappedAcceptance(round, Role::kApplicant)};
}

absl::StatusOr<Solution> CapMechanism::SolveWithinCapacities(const SolveOptions& options,
                                                             const Scenarios& scenarios,
                                                             Work& /*work*/) const {
  const Role side = options.goal == Goal::kProgramOptimal ? Role::kProgram : Role::kApplicant;
  return SolutionOf({favourite_[side]}, scenarios);
}

}  // namespace steadymatch
