#include "steadymatch/core/mechanism/couple_mechanism.h"

#include <utility>

#include "steadymatch/core/couples/match_couples.h"

namespace steadymatch {

CoupleMechanism::CoupleMechanism(Market coupled)
    : RerunMechanism(std::move(coupled), Rule::kCouples),
      bytes_(RerunMechanism::market().MemoryBytes()) {}

Faults CoupleMechanism::ObjectionsTo(const SolveOptions& options) const {
  Faults faults = Mechanism::ObjectionsTo(options);
  if (faults.empty() && options.goal != Goal::kApplicantOptimal) {
    faults.Add(
        "goal",
        "a market with couples has only GOAL_APPLICANT_OPTIMAL, in which the applicants propose");
  }
  return faults;
}

absl::StatusOr<Match> CoupleMechanism::ApplicantOptimalIn(const Round& round, Work& work) const {
  return round.departures().empty() ? settled() : MatchCouples(round, work);
}

absl::StatusOr<Solution> CoupleMechanism::SolveWithinCapacities(const SolveOptions& /*options*/,
                                                                const Scenarios& scenarios,
                                                                Work& /*work*/) const {
  return SolutionOf(settled(), scenarios);
}

// Another search might find another matching than the one that was rehearsed.
absl::StatusOr<Solution> CoupleMechanism::SolveWithExtraSeats(const SolveOptions& /*options*/,
                                                              const Match& overbooked,
                                                              const Scenarios& scenarios,
                                                              Work& /*work*/) const {
  return SolutionOf(overbooked, scenarios);
}

}  // namespace steadymatch
