#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/graph/assignment.h"
#include "steadymatch/core/relaxed/pairing.h"
#include "steadymatch/core/relaxed/relaxed.h"

namespace steadymatch {
namespace {

// The published pairs that the repair does not touch: those of the settled and, if moves are
// forbidden, those of the programs that still have room for all of theirs. No matching with the
// fewest moves breaks any of these.
Matching KeptPairs(const Round& round, const Matching& published, bool forbids_moves) {
  const Market& market = round.market();
  Matching kept(published.size(), kUnplaced);
  std::vector<int32_t> room = round.program_capacities();
  for (Agent applicant = 0; applicant < std::ssize(published); ++applicant) {
    const Entry entry = published[applicant];
    if (entry == kUnplaced || round.capacity(Role::kApplicant, applicant) == 0) continue;
    if (round.HasLeft(Role::kProgram, market.ProgramOf(entry))) continue;
    kept[applicant] = entry;
    --room[market.ProgramOf(entry)];
  }
  for (Agent applicant = 0; applicant < std::ssize(kept); ++applicant) {
    if (kept[applicant] == kUnplaced || round.IsSettled(applicant)) continue;
    if (!forbids_moves || room[market.ProgramOf(kept[applicant])] < 0) kept[applicant] = kUnplaced;
  }
  return kept;
}

}  // namespace

absl::StatusOr<Matching> RematchRelaxed(const Round& round, const Matching& published,
                                        std::optional<double> move_penalty, Work& work) {
  const Market& market = round.market();
  const Side& applicants = market.applicants();
  // Two matchings differ by chains that each pass a program at most once. So at this penalty no
  // saving in social cost pays for a move. As a power of two, it adds no digits to the costs.
  const double pair_bound = SocialCostBound(market);
  int exponent = 0;
  std::frexp(2 * pair_bound * (market.programs().size() + 1), &exponent);
  const double prohibitive = std::ldexp(1, exponent);
  const double penalty = std::min(move_penalty.value_or(prohibitive), prohibitive);
  const FixedPoint fixed(market, pair_bound + penalty);
  const AssignmentCost reward = fixed(penalty);
  const Matching kept = KeptPairs(round, published, /*forbids_moves=*/penalty == prohibitive);

  // The others compete for the seats that remain, with a reward for keeping a published pair.
  Pairing pairing(market);
  std::vector<int32_t>& room = pairing.problem.capacities;
  room = round.program_capacities();
  for (const Entry entry : kept) {
    // The settled alone may overfill a program.
    if (entry != kUnplaced && room[market.ProgramOf(entry)] > 0) --room[market.ProgramOf(entry)];
  }
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    const bool wants_no_place = published[applicant] == kUnplaced && round.IsSettled(applicant);
    if (round.capacity(Role::kApplicant, applicant) > 0 && kept[applicant] == kUnplaced &&
        !wants_no_place) {
      for (Entry entry = applicants.begin[applicant]; entry < applicants.end(applicant); ++entry) {
        if (room[market.ProgramOf(entry)] == 0) continue;
        pairing.Add(market, entry,
                    SocialCostChange(market, applicant, entry, 1, fixed) -
                        (entry == published[applicant] ? reward : 0));
      }
    }
    pairing.problem.EndRow();
  }
  ASSIGN_OR_RETURN(const Assignment assignment, SolveAssignment(pairing.problem, work));
  Matching matching = pairing.MatchingOf(assignment);
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (kept[applicant] != kUnplaced) matching[applicant] = kept[applicant];
  }
  return matching;
}

}  // namespace steadymatch
