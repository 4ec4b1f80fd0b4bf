#include "steadymatch/tests/core/exhaustive.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace steadymatch::testing {
namespace {

bool HasLeft(const Departures& gone, Role role, Agent agent) {
  const std::vector<Agent>& leavers = role == Role::kApplicant ? gone.applicants : gone.programs;
  return std::find(leavers.begin(), leavers.end(), agent) != leavers.end();
}

int CapacityOf(const PlainMarket& market, const Departures& gone, Role role, Agent agent) {
  if (HasLeft(gone, role, agent)) return 0;
  if (role == Role::kProgram && gone.capacities.contains(agent)) return gone.capacities.at(agent);
  return market[role][agent].capacity;
}

// The length of the list if `other` is not in it.
size_t PositionOf(const PlainAgent& agent, Agent other) {
  return std::find(agent.list.begin(), agent.list.end(), other) - agent.list.begin();
}

bool Accepts(const PlainAgent& agent, Agent other) {
  const size_t position = PositionOf(agent, other);
  return position < agent.list.size() && agent.costs[position] <= agent.unmatched_cost;
}

std::vector<Agent> PartnersOf(const Places& places, Role role, Agent agent) {
  std::vector<Agent> partners;
  if (role == Role::kApplicant && places[agent] != kNobody) partners.push_back(places[agent]);
  for (Agent applicant = 0; role == Role::kProgram && applicant < std::ssize(places); ++applicant) {
    if (places[applicant] == agent) partners.push_back(applicant);
  }
  return partners;
}

std::vector<double> SeatCosts(const PlainMarket& market, const Places& places,
                              const Departures& gone, Role role, Agent agent) {
  const PlainAgent& own = market[role][agent];
  std::vector<double> costs;
  for (const Agent partner : PartnersOf(places, role, agent)) {
    costs.push_back(own.costs[PositionOf(own, partner)]);
  }
  costs.resize(CapacityOf(market, gone, role, agent), own.unmatched_cost);
  std::sort(costs.begin(), costs.end());
  return costs;
}

double Raised(const PlainMarket& market, double value) {
  return market.norm == Norm::kL1 ? std::abs(value) : value * value;
}

Places Surviving(Places places, const Departures& gone) {
  for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
    if (HasLeft(gone, Role::kApplicant, applicant) ||
        HasLeft(gone, Role::kProgram, places[applicant])) {
      places[applicant] = kNobody;
    }
  }
  return places;
}

}  // namespace

std::vector<Places> AllMatchings(const PlainMarket& market, const Departures& gone) {
  std::vector<Places> all = {Places(market.applicants.size(), kNobody)};
  for (Agent applicant = 0; applicant < std::ssize(market.applicants); ++applicant) {
    if (HasLeft(gone, Role::kApplicant, applicant)) continue;
    const size_t without_her = all.size();
    for (const Agent program : market.applicants[applicant].list) {
      const PlainAgent& other = market.programs[program];
      if (PositionOf(other, applicant) == other.list.size()) continue;
      const int capacity = CapacityOf(market, gone, Role::kProgram, program);
      for (size_t i = 0; i < without_her; ++i) {
        if (std::count(all[i].begin(), all[i].end(), program) >= capacity) continue;
        all.push_back(all[i]);
        all.back()[applicant] = program;
      }
    }
  }
  return all;
}

bool IsStable(const PlainMarket& market, const Places& places, const Departures& gone) {
  const auto wants = [&](Role role, Agent agent, Agent other) {
    const PlainAgent& own = market[role][agent];
    const std::vector<Agent> partners = PartnersOf(places, role, agent);
    return std::ssize(partners) < CapacityOf(market, gone, role, agent) ||
           std::any_of(
               partners.begin(), partners.end(),
               [&](Agent partner) { return PositionOf(own, other) < PositionOf(own, partner); });
  };
  for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
    for (const Agent program : market.applicants[applicant].list) {
      const bool acceptable = Accepts(market.applicants[applicant], program) &&
                              Accepts(market.programs[program], applicant);
      if (places[applicant] == program
              ? !acceptable
              : acceptable && wants(Role::kApplicant, applicant, program) &&
                    wants(Role::kProgram, program, applicant)) {
        return false;
      }
    }
  }
  return true;
}

std::vector<Places> StableMatchings(const PlainMarket& market, const Departures& gone) {
  std::vector<Places> stable = AllMatchings(market, gone);
  std::erase_if(stable, [&](const Places& places) { return !IsStable(market, places, gone); });
  std::ranges::sort(stable, {}, [&](const Places& places) {
    size_t positions = 0;
    for (size_t i = 0; i < places.size(); ++i)
      positions += PositionOf(market.applicants[i], places[i]);
    return positions;
  });
  return stable;
}

std::vector<Places> Optima(const PlainMarket& market, const Departures& gone) {
  std::vector<Places> stable = StableMatchings(market, gone);
  const auto cost = [&](const Places& places) { return SocialCost(market, places, gone); };
  const double least = cost(Least(stable, cost));
  std::erase_if(stable, [&](const Places& places) { return cost(places) > least; });
  return stable;
}

double SocialCost(const PlainMarket& market, const Places& places, const Departures& gone) {
  const Places surviving = Surviving(places, gone);
  double sum = 0;
  for (const Role role : kRoles) {
    for (Agent agent = 0; agent < std::ssize(market[role]); ++agent) {
      for (const double cost : SeatCosts(market, surviving, gone, role, agent)) {
        sum += market.weights[role] * Raised(market, cost);
      }
    }
  }
  return sum;
}

double Regret(const PlainMarket& market, const Places& promised, const Places& ideal,
              const Departures& gone) {
  double sum = 0;
  for (const Role role : kRoles) {
    for (Agent agent = 0; agent < std::ssize(market[role]); ++agent) {
      const std::vector<double> own = SeatCosts(market, promised, gone, role, agent);
      const std::vector<double> best = SeatCosts(market, ideal, gone, role, agent);
      for (size_t seat = 0; seat < own.size(); ++seat) {
        sum += market.weights[role] * Raised(market, own[seat] - best[seat]);
      }
    }
  }
  return sum;
}

int Moves(const Places& published, const Places& repaired, const Departures& gone) {
  const Places surviving = Surviving(published, gone);
  int moves = 0;
  for (size_t i = 0; i < surviving.size(); ++i) {
    moves += surviving[i] != kNobody && surviving[i] != repaired[i];
  }
  return moves;
}

ExhaustiveObjective::ExhaustiveObjective(const PlainMarket& market, const Scenarios& scenarios,
                                         bool nearest)
    : market_(market) {
  double rest = 1;
  const auto add = [&](double probability, const Departures& gone) {
    std::vector<Places> optima = Optima(market, gone);
    if (!nearest) optima.resize(1);
    optima_.emplace_back(Scenario{probability, gone}, std::move(optima));
    rest -= probability;
  };
  for (int64_t i = 0; i < scenarios.size(); ++i)
    add(scenarios.probability(i), scenarios.Leavers(i));
  add(rest, {});
}

double ExhaustiveObjective::ExpectedCost(const Places& places) const {
  double sum = 0;
  for (const auto& [scenario, optima] : optima_) {
    sum += scenario.probability * SocialCost(market_, places, scenario.leavers);
  }
  return sum;
}

double ExhaustiveObjective::ExpectedRegret(const Places& places) const {
  double sum = 0;
  for (const auto& [scenario, optima] : optima_) {
    double least = std::numeric_limits<double>::infinity();
    for (const Places& ideal : optima) {
      least = std::min(least, Regret(market_, places, ideal, scenario.leavers));
    }
    sum += scenario.probability * least;
  }
  return sum;
}

}  // namespace steadymatch::testing
