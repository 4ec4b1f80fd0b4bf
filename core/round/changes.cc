#include "steadymatch/core/round/changes.h"

#include <algorithm>

#include "steadymatch/core/round/couples.h"

namespace steadymatch {

std::vector<Change> ChangesBetween(const Round& round, const Matching& published,
                                   const Matching& repaired) {
  std::vector<Change> changes;
  for (Agent applicant = 0; applicant < std::ssize(published); ++applicant) {
    if (published[applicant] == repaired[applicant]) continue;
    changes.push_back({applicant, published[applicant], repaired[applicant], ChangeKind::kMoved});
  }
  // A loop of its own, in which the processor can wait for many of the lists at once.
  for (Change& change : changes) {
    if (change.from != kUnplaced) change.from_program = round.market().ProgramOf(change.from);
    if (change.to != kUnplaced) change.to_program = round.market().ProgramOf(change.to);
  }
  for (Change& change : changes) {
    if (change.from == kUnplaced) {
      change.kind = ChangeKind::kPlaced;
    } else if (round.HasLeft(Role::kApplicant, change.applicant)) {
      change.kind = ChangeKind::kLeft;
    } else if (round.HasLeft(Role::kProgram, change.from_program)) {
      change.kind = ChangeKind::kDisplaced;
    }
  }
  return changes;
}

SeatsByProgram ExtraSeatsAfter(const Round& round, const Publication& published,
                               const std::vector<Change>& changes) {
  std::vector<int32_t> admitted = published.admitted;
  for (const Change& change : changes) {
    if (change.from != kUnplaced) --admitted[change.from_program];
    if (change.to != kUnplaced) ++admitted[change.to_program];
  }
  SeatsByProgram extra_seats;
  for (Agent program = 0; program < std::ssize(admitted); ++program) {
    const int32_t extra = admitted[program] - round.capacity(Role::kProgram, program);
    if (extra > 0) extra_seats[program] = extra;
  }
  return extra_seats;
}

bool IsTiedMove(const Market& market, const Change& change) {
  const std::vector<int32_t>& rank = market.applicants().rank;
  return market.applicants().may_have_ties && change.kind == ChangeKind::kMoved &&
         change.to != kUnplaced && rank[change.to] == rank[change.from];
}

bool IsMoveForTheWorse(const Round& round, const Matching& published, const Matching& repaired,
                       const Change& change) {
  if (change.kind != ChangeKind::kMoved) return false;
  const Market& market = round.market();
  if (const int32_t couple = WholeCoupleOf(round, change.applicant); couple != kNobody) {
    const Couple& both = market.rules().couples[couple];
    const auto is_displaced = [&](Entry place) {
      return place != kUnplaced && round.HasLeft(Role::kProgram, market.ProgramOf(place));
    };
    const Places before = PlacesIn(published, both);
    return std::ranges::none_of(before, is_displaced) &&
           PositionOf(market, couple, PlacesIn(repaired, both)) >
               PositionOf(market, couple, before);
  }
  const std::vector<int32_t>& rank = market.applicants().rank;
  return change.to == kUnplaced || rank[change.to] > rank[change.from];
}

}  // namespace steadymatch
