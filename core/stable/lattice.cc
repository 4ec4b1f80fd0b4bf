#include "steadymatch/core/stable/lattice.h"

#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/core/stable/precedence.h"
#include "steadymatch/core/stable/rotation_walk.h"

namespace steadymatch {

Matching Lattice::MatchingOf(std::span<const Membership> membership) const {
  Matching matching = applicant_optimal;
  for (Rotation rotation = 0; rotation < rotations.size(); ++rotation) {
    if (membership[rotation] != Membership::kAlways) continue;
    for (const Step& step : rotations[rotation]) matching[step.applicant] = step.to;
  }
  return matching;
}

Lattice FindLattice(const Market& market, const Departures& departures) {
  Engagements engagements = DeferredAcceptance(market, Role::kApplicant, departures);
  Lattice lattice{.applicant_optimal = engagements.ToMatching()};
  RotationWalk<Role::kApplicant> walk(market);
  PlainGuide<Role::kApplicant> guide(engagements);
  for (Agent program = 0; program < market.programs().size(); ++program) {
    // A program is done once a walk from its worst admitted applicant leaves her there.
    for (Agent start = kNobody; start != engagements.worst(Role::kProgram, program);) {
      start = engagements.worst(Role::kProgram, program);
      walk.From(start, engagements, guide, &lattice.rotations);
    }
  }
  if (!lattice.rotations.empty()) {
    lattice.requirements = PrecedenceFinder(market).Find(lattice.rotations);
  }
  return lattice;
}

}  // namespace steadymatch
