#include "steadymatch/core/robust/objective.h"

#include <algorithm>
#include <vector>

#include "steadymatch/core/robust/scenarios/baseline.h"

namespace steadymatch {

double PairSurvives(const Market& market, const Outlook& outlook, Entry entry) {
  const double both_leave = outlook.both_leave.empty() ? 0 : outlook.both_leave[entry];
  const double applicant_stays = outlook.applicant_stays[market.ApplicantOf(entry)];
  const double program_stays = outlook.program_stays[market.ProgramOf(entry)];
  return std::clamp(applicant_stays - (1 - program_stays) + both_leave, 0.0,
                    std::min(applicant_stays, program_stays));
}

Score ScoreOf(const Market& market, const Outlook& outlook, const Matching& matching) {
  const Side& applicants = market.applicants();
  const Side& programs = market.programs();
  const CostVector promised = CostsOf(market, matching);
  Score score;
  std::vector<int32_t> empty_seats = programs.capacity;
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    score.applicants.regret += outlook.applicants.Regret(applicant, promised.applicants[applicant]);
    double survives = 0;
    if (const Entry entry = matching[applicant]; entry != kUnplaced) {
      const Agent program = market.ProgramOf(entry);
      --empty_seats[program];
      survives = PairSurvives(market, outlook, entry);
      score.programs.cost += survives * market.Power(market.ProgramCost(entry)) +
                             (outlook.program_stays[program] - survives) *
                                 market.Power(programs.unmatched_cost[program]);
    }
    score.applicants.cost += survives * market.Power(promised.applicants[applicant]) +
                             (outlook.applicant_stays[applicant] - survives) *
                                 market.Power(applicants.unmatched_cost[applicant]);
  }
  for (Agent program = 0; program < programs.size(); ++program) {
    score.programs.cost += outlook.program_stays[program] * empty_seats[program] *
                           market.Power(programs.unmatched_cost[program]);
  }
  for (Seat seat = 0; seat < market.numbered_seats(); ++seat) {
    score.programs.regret += outlook.seats.Regret(seat, promised.programs[seat]);
  }
  for (const Role role : kRoles) {
    score[role].cost *= market.side(role).weight;
    score[role].regret *= market.side(role).weight;
  }
  return score;
}

}  // namespace steadymatch
