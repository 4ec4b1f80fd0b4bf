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
Matching SettledPairs(const Market& market, const Matching& published,
                      const Capacities& capacities) {
  Matching settled(published.size(), kUnplaced);
  std::vector<int32_t> room = capacities.programs;
  for (size_t applicant = 0; applicant < published.size(); ++applicant) {
    if (published[applicant] == kUnplaced || capacities.applicants[applicant] == 0) continue;
    settled[applicant] = published[applicant];
    --room[market.ProgramOf(published[applicant])];
  }
  for (Entry& entry : settled) {
    if (entry != kUnplaced && room[market.ProgramOf(entry)] < 0) entry = kUnplaced;
  }
  return settled;
}

}  // namespace

absl::StatusOr<Matching> RematchRelaxed(const Market& market, const Matching& published,
                                        const Departures& departures,
                                        std::optional<double> move_penalty, Work& work) {
  const Side& applicants = market.applicants();
  const Capacities capacities(applicants, market.programs(), departures);
  // Two matchings differ by chains that each pass a program at most once. So at this penalty no
  // saving in social cost pays for a move. As a power of two, it adds no digits to the costs.
  const double pair_bound = SocialCostBound(market);
  int exponent = 0;
  std::frexp(2 * pair_bound * (market.programs().size() + 1), &exponent);
  const double prohibitive = std::ldexp(1, exponent);
  const double penalty = std::min(move_penalty.value_or(prohibitive), prohibitive);
  const FixedPoint fixed(market, pair_bound + penalty);
  const AssignmentCost reward = fixed(penalty);
  const Matching settled = penalty == prohibitive ? SettledPairs(market, published, capacities)
                                                  : Matching(published.size(), kUnplaced);

  Pairing pairing(market);
  std::vector<int32_t>& room = pairing.problem.capacities;
  room = capacities.programs;
  for (const Entry entry : settled) {
    if (entry != kUnplaced) --room[market.ProgramOf(entry)];
  }
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (capacities.applicants[applicant] > 0 && settled[applicant] == kUnplaced) {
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
    if (settled[applicant] != kUnplaced) matching[applicant] = settled[applicant];
  }
  return matching;
}

}  // namespace steadymatch
