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

// The surviving pairs of the programs that still have room for all of theirs. No matching with the
// fewest moves breaks any of them.
Matching KeptPairs(const Round& round, const Matching& published) {
  const Market& market = round.market();
  Matching kept(published.size(), kUnplaced);
  std::vector<int32_t> room = round.program_capacities();
  for (Agent applicant = 0; applicant < std::ssize(published); ++applicant) {
    if (published[applicant] == kUnplaced || round.capacity(Role::kApplicant, applicant) == 0)
      continue;
    kept[applicant] = published[applicant];
    --room[market.ProgramOf(published[applicant])];
  }
  for (Entry& entry : kept) {
    if (entry != kUnplaced && room[market.ProgramOf(entry)] < 0) entry = kUnplaced;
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
  const Matching kept =
      penalty == prohibitive ? KeptPairs(round, published) : Matching(published.size(), kUnplaced);

  // The others compete for the seats that remain, with a reward for keeping a published pair.
  Pairing pairing(market);
  std::vector<int32_t>& room = pairing.problem.capacities;
  room = round.program_capacities();
  for (const Entry entry : kept) {
    if (entry != kUnplaced) --room[market.ProgramOf(entry)];
  }
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (round.capacity(Role::kApplicant, applicant) > 0 && kept[applicant] == kUnplaced) {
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
