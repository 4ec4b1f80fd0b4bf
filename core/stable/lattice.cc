#include "steadymatch/core/stable/lattice.h"

#include "absl/base/macros.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/core/stable/precedence.h"
#include "steadymatch/core/stable/rotation_walk.h"

namespace steadymatch {

Matching Lattice::MatchingOf(std::span<const Membership> membership) const {
  Matching matching = applicant_optimal;
  for (Rotation rotation = 0; rotation < rotations.size(); ++rotation) {
    if (membership[rotation] != Membership::kAlways) continue;
    for (const Step& step : rotations[rotation]) {
      ABSL_ASSERT(matching[step.applicant] == step.from);  // Or else the set is not closed.
      matching[step.applicant] = step.to;
    }
  }
  return matching;
}

Lattice FindLattice(const Round& round) {
  const Market& market = round.market();

  // Step 1: start at the applicants' end of the lattice.
  Engagements engagements = DeferredAcceptance(round, Role::kApplicant);
  Lattice lattice{.applicant_optimal = engagements.ToMatching()};

  // Step 2: apply rotations until none is left. Every way to the programs' end meets each rotation
  // exactly once.
  RotationWalk<Role::kApplicant> walk(market);
  PlainGuide<Role::kApplicant> guide(engagements);
  for (Agent program = 0; program < market.programs().size(); ++program) {
    walk.FromWorstPartnerOf(program, engagements, guide, &lattice.rotations);
  }
  ABSL_ASSERT(engagements.ToMatching() == DeferredAcceptance(round, Role::kProgram).ToMatching());

  // Step 3: find which rotations require which.
  if (!lattice.rotations.empty()) {
    lattice.requirements = PrecedenceFinder(market).Find(lattice.rotations);
  }
  return lattice;
}

}  // namespace steadymatch
