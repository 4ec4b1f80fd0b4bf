#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/graph/assignment.h"
#include "steadymatch/core/relaxed/pairing.h"
#include "steadymatch/core/relaxed/relaxed.h"

namespace steadymatch {
namespace {

GradedSeats SeatsOf(const Objective& objective, const Pairing& pairing, const FixedPoint& fixed) {
  const Market& market = objective.market();
  GradedSeats seats{.vacancy_grades = market.programs().unmatched_cost};
  for (const Entry entry : pairing.entries) seats.edge_grades.push_back(market.ProgramCost(entry));
  std::vector<AssignmentCost> empty;
  for (Agent program = 0; program < market.programs().size(); ++program) {
    for (Seat seat = market.first_seat(program); seat < market.end_seat(program); ++seat) {
      empty.push_back(fixed(objective.SeatTerm(seat, seats.vacancy_grades[program])));
    }
  }
  seats.cost = [&objective, fixed, empty = std::move(empty)](Seat seat, Cost cost) {
    return fixed(objective.SeatTerm(seat, cost)) - empty[seat];
  };
  return seats;
}

Pairing PairingOf(const Objective& objective) {
  const Market& market = objective.market();
  const Side& applicants = market.applicants();
  const FixedPoint fixed(2 * SocialCostBound(market));
  const double regret_weight = (1 - objective.nu()) * applicants.weight;
  Pairing pairing;
  for (Agent program = 0; program < market.programs().size(); ++program) {
    pairing.problem.capacities.push_back(market.end_seat(program) - market.first_seat(program));
  }
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (applicants.capacity[applicant] > 0) {
      const auto regret = [&](Cost cost) {
        return fixed(regret_weight * objective.outlook().applicants.Regret(applicant, cost));
      };
      const AssignmentCost unplaced = regret(applicants.unmatched_cost[applicant]);
      for (Entry entry = applicants.begin[applicant]; entry < applicants.end(applicant); ++entry) {
        const double share = objective.nu() * objective.PairSurvives(entry);
        pairing.Add(market, entry,
                    SocialCostChange(market, applicant, entry, share, fixed) +
                        regret(applicants.cost[entry]) - unplaced);
      }
    }
    pairing.problem.EndRow();
  }
  if (objective.nu() < 1 && market.programs().weight > 0) {
    pairing.problem.seats = SeatsOf(objective, pairing, fixed);
  }
  return pairing;
}

}  // namespace

absl::StatusOr<Matching> SolveRelaxed(const Objective& objective, Work& work) {
  const Pairing pairing = PairingOf(objective);
  ASSIGN_OR_RETURN(const Assignment assignment, SolveAssignment(pairing.problem, work));
  return pairing.MatchingOf(assignment);
}

}  // namespace steadymatch
