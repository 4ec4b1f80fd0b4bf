#include "steadymatch/core/round/changes.h"

namespace steadymatch {

std::vector<Change> ChangesBetween(const Round& round, const Matching& published,
                                   const Matching& repaired) {
  std::vector<Change> changes;
  for (Agent applicant = 0; applicant < std::ssize(published); ++applicant) {
    const Entry from = published[applicant];
    const Entry to = repaired[applicant];
    if (from == to) continue;
    ChangeKind kind = ChangeKind::kMoved;
    if (from == kUnplaced) {
      kind = ChangeKind::kPlaced;
    } else if (round.HasLeft(Role::kApplicant, applicant)) {
      kind = ChangeKind::kLeft;
    } else if (round.HasLeft(Role::kProgram, round.market().ProgramOf(from))) {
      kind = ChangeKind::kDisplaced;
    }
    changes.push_back({applicant, from, to, kind});
  }
  return changes;
}

}  // namespace steadymatch
