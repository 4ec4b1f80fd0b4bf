#include "steadymatch/core/market/changes.h"

#include <algorithm>

namespace steadymatch {

std::vector<Change> ChangesBetween(const Market& market, const Matching& published,
                                   const Matching& repaired, const Departures& departures) {
  std::vector<Change> changes;
  for (Agent applicant = 0; applicant < std::ssize(published); ++applicant) {
    const Entry from = published[applicant];
    const Entry to = repaired[applicant];
    if (from == to) continue;
    ChangeKind kind = ChangeKind::kMoved;
    if (from == kUnplaced) {
      kind = ChangeKind::kPlaced;
    } else if (to == kUnplaced && std::ranges::binary_search(departures.applicants, applicant)) {
      kind = ChangeKind::kLeft;
    } else if (std::ranges::binary_search(departures.programs, market.ProgramOf(from))) {
      kind = ChangeKind::kDisplaced;
    }
    changes.push_back({applicant, from, to, kind});
  }
  return changes;
}

}  // namespace steadymatch
