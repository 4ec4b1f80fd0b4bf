#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/graph/assignment.h"
#include "steadymatch/core/relaxed/pairing.h"
#include "steadymatch/core/relaxed/relaxed.h"
#include "steadymatch/core/relaxed/relaxed_pairing.h"

namespace steadymatch {
namespace {

// The terms are doubles, so an answer this close is exact as far as anyone can tell.
constexpr double kRelativeTolerance = 1e-12;

void AddSeats(const Objective& objective, const FixedPoint& fixed, Pairing& pairing) {
  const Market& market = objective.market();
  GradedSeats& seats = pairing.problem.seats.emplace();
  seats.vacancy_grades = market.programs().unmatched_cost;
  seats.edge_grades.reserve(pairing.entries.size());
  for (const Entry entry : pairing.entries) seats.edge_grades.push_back(market.ProgramCost(entry));
  std::vector<AssignmentCost> empty;
  for (Agent program = 0; program < market.programs().size(); ++program) {
    for (Seat seat = market.first_seat(program); seat < market.end_seat(program); ++seat) {
      empty.push_back(fixed(objective.SeatTerm(seat, seats.vacancy_grades[program])));
      pairing.problem.tolerance.baseline += empty.back();
    }
  }
  seats.cost = [objective, fixed, empty = std::move(empty)](Seat seat, Cost cost) {
    return fixed(objective.SeatTerm(seat, cost)) - empty[seat];
  };
}

// The expected cost of leaving everyone unplaced and every numbered seat empty, times nu.
AssignmentCost CostOfNoPairs(const Objective& objective, const FixedPoint& fixed) {
  const Market& market = objective.market();
  const auto alone = [&](const Side& side, Agent agent, double stays) {
    return fixed(objective.nu() * stays * side.weight * market.Power(side.unmatched_cost[agent]));
  };
  AssignmentCost total = 0;
  for (Agent applicant = 0; applicant < market.applicants().size(); ++applicant) {
    total += alone(market.applicants(), applicant, objective.outlook().applicant_stays[applicant]);
  }
  for (Agent program = 0; program < market.programs().size(); ++program) {
    total += alone(market.programs(), program, objective.outlook().program_stays[program]) *
             (market.end_seat(program) - market.first_seat(program));
  }
  return total;
}

}  // namespace

// An edge is what a pair adds to the expected cost of both and to the applicant's regret. Its parts
// are converted one by one, so that none loses digits.
Pairing RelaxedPairing(const Objective& objective) {
  const Market& market = objective.market();
  const Side& applicants = market.applicants();
  const FixedPoint fixed(market, 2 * SocialCostBound(market));
  const double regret_weight = (1 - objective.nu()) * applicants.weight;
  Pairing pairing(market);
  AssignmentProblem& problem = pairing.problem;
  problem.tolerance = {CostOfNoPairs(objective, fixed), kRelativeTolerance};
  for (Agent program = 0; program < market.programs().size(); ++program) {
    problem.capacities.push_back(market.end_seat(program) - market.first_seat(program));
  }
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (applicants.capacity[applicant] > 0) {
      const auto regret = [&](Cost cost) {
        return fixed(regret_weight * objective.outlook().applicants.Regret(applicant, cost));
      };
      const AssignmentCost unplaced = regret(applicants.unmatched_cost[applicant]);
      problem.tolerance.baseline += unplaced;
      for (Entry entry = applicants.begin[applicant]; entry < applicants.end(applicant); ++entry) {
        const double share = objective.nu() * PairSurvives(market, objective.outlook(), entry);
        pairing.Add(market, entry,
                    SocialCostChange(market, applicant, entry, share, fixed) +
                        regret(applicants.cost[entry]) - unplaced);
      }
    }
    problem.EndRow();
  }
  if (objective.nu() < 1 && market.programs().weight > 0) AddSeats(objective, fixed, pairing);
  return pairing;
}

absl::StatusOr<Matching> SolveRelaxed(const Objective& objective, Work& work) {
  work.BeginStage("Choosing the relaxed matching");
  const Pairing pairing = RelaxedPairing(objective);
  ASSIGN_OR_RETURN(const Assignment assignment, SolveAssignment(pairing.problem, work));
  return pairing.MatchingOf(assignment);
}

}  // namespace steadymatch
