#include "steadymatch/core/round/statistics.h"
#include "steadymatch/core/round/couples.h"

namespace steadymatch {

Statistics StatisticsOf(const Audit& audit) {
  const Round& round = audit.round();
  const Market& market = round.market();
  Statistics statistics;
  for (Agent applicant = 0; applicant < market.applicants().size(); ++applicant) {
    if (round.capacity(Role::kApplicant, applicant) == 0) continue;
    const Entry entry = audit.matching()[applicant];
    statistics.cost.applicants += market.Power(CostOf(round, audit.matching(), applicant));
    if (entry == kUnplaced) {
      ++statistics.unplaced;
      continue;
    }
    ++statistics.placed;
    statistics.cost.programs += market.Power(market.ProgramCost(entry));
    const size_t choice = ChoiceOf(round, audit.matching(), applicant);
    if (choice == kUnlistedChoice) continue;
    if (statistics.choice_counts.size() < choice) statistics.choice_counts.resize(choice);
    ++statistics.choice_counts[choice - 1];
  }
  for (Agent program = 0; program < market.programs().size(); ++program) {
    const int32_t empty = audit.empty_seats(program);
    statistics.empty_seats += empty;
    statistics.extra_seats += audit.extra_seats(program);
    statistics.cost.programs += empty * market.Power(market.programs().unmatched_cost[program]);
  }
  for (const Role role : kRoles) statistics.cost[role] *= market.side(role).weight;
  return statistics;
}

}  // namespace steadymatch
