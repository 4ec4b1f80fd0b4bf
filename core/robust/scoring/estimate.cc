#include "steadymatch/core/robust/scoring/estimate.h"

#include <algorithm>
#include <cmath>

#include "steadymatch/core/round/statistics.h"

namespace steadymatch {

double CostChangeFrom(const LeaverSet& leavers, const Market& market, const Matching& matching) {
  const Side& applicants = market.applicants();
  const Side& programs = market.programs();
  // First each leaver's partners become unmatched, then the leavers' own costs go.
  BySide<double> change = {0, 0};
  const auto part = [&](Agent applicant, Entry entry) {
    change.applicants +=
        market.PowerChange(applicants.cost[entry], applicants.unmatched_cost[applicant]);
    change.programs += market.PowerChange(market.ProgramCost(entry),
                                          programs.unmatched_cost[market.ProgramOf(entry)]);
  };
  for (const Agent applicant : leavers.applicants) {
    if (matching[applicant] != kUnplaced) part(applicant, matching[applicant]);
  }
  for (const Agent program : leavers.programs) {
    for (Entry entry = programs.begin[program]; entry < programs.end(program); ++entry) {
      const auto [applicant, mirror] = programs.links[entry];
      if (matching[applicant] == mirror && !leavers.Include(Role::kApplicant, applicant)) {
        part(applicant, mirror);
      }
    }
  }
  for (const Role role : kRoles) {
    const Side& side = market.side(role);
    for (const Agent agent : leavers[role]) {
      change[role] -= side.capacity[agent] * market.Power(side.unmatched_cost[agent]);
    }
  }
  return applicants.weight * change.applicants + programs.weight * change.programs;
}

ScenarioScorer::ScenarioScorer(const Market& market, const Baseline& baseline,
                               const Matching& matching)
    : market_(market),
      baseline_(baseline.costs()),
      matching_(matching),
      promised_(CostsOf(market, matching)) {
  if_all_stay_.cost = StatisticsOf(Audit(Round(market), matching)).social_cost();
  for (const Role role : kRoles) {
    for (int32_t index = 0; index < std::ssize(baseline_[role]); ++index) {
      if_all_stay_.regret += Regret(role, index, baseline_[role][index]);
    }
  }
}

ScorePart ScenarioScorer::ScoreIn(const Difference& optimum) const {
  double regret = if_all_stay_.regret;
  const auto drop = [&](Role role, int32_t index) {
    regret -= Regret(role, index, baseline_[role][index]);
  };
  const auto replace = [&](Role role, int32_t index, Cost ideal) {
    drop(role, index);
    regret += Regret(role, index, ideal);
  };
  for (const Agent applicant : optimum.leavers.applicants) drop(Role::kApplicant, applicant);
  for (const Agent program : optimum.leavers.programs) {
    for (Seat seat = market_.first_seat(program); seat < market_.end_seat(program); ++seat) {
      drop(Role::kProgram, seat);
    }
  }
  for (const auto& [applicant, entry] : optimum.placements) {
    replace(Role::kApplicant, applicant, market_.ApplicantCost(applicant, entry));
  }
  for (const auto& [begin, end, cost] : optimum.seat_costs) {
    for (Seat seat = begin; seat < end; ++seat) replace(Role::kProgram, seat, cost);
  }
  for (const auto& [begin, end, offset] : optimum.shifts) {
    for (Seat seat = begin; seat < end; ++seat) {
      replace(Role::kProgram, seat, baseline_.programs[seat + offset]);
    }
  }
  return {std::max(if_all_stay_.cost + CostChangeFrom(optimum.leavers, market_, matching_), 0.0),
          std::max(regret, 0.0)};
}

double ScenarioScorer::Regret(Role role, int32_t index, Cost ideal) const {
  return market_.side(role).weight * market_.Power(std::abs(promised_[role][index] - ideal));
}

Estimate Estimate::Of(std::span<const ScorePart> outcomes, double nu) {
  Estimate estimate{.samples = static_cast<int32_t>(outcomes.size())};
  const double count = estimate.samples;
  for (const ScorePart& outcome : outcomes) {
    estimate.mean.cost += outcome.cost / count;
    estimate.mean.regret += outcome.regret / count;
  }
  double squares = 0;
  for (const ScorePart& outcome : outcomes) {
    const double gap = outcome.At(nu) - estimate.mean.At(nu);
    squares += gap * gap;
  }
  if (count > 1) estimate.standard_error = std::sqrt(squares / (count - 1) / count);
  return estimate;
}

}  // namespace steadymatch
