#include "steadymatch/tests/core/plain_market.h"

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

namespace steadymatch::testing {
namespace {

PlainAgent WithDefaultCosts(std::vector<Agent> list) {
  PlainAgent agent{.list = std::move(list)};
  agent.costs.resize(agent.list.size());
  std::iota(agent.costs.begin(), agent.costs.end(), 1);
  agent.unmatched_cost = static_cast<double>(agent.list.size() + 1);
  return agent;
}

template <typename Key>
std::vector<Agent> SortedBy(int count, Key key) {
  std::vector<std::pair<int, Agent>> keyed;
  keyed.reserve(count);
  for (Agent agent = 0; agent < count; ++agent) keyed.emplace_back(key(agent), agent);
  std::ranges::sort(keyed);
  std::vector<Agent> order;
  order.reserve(count);
  for (const auto& [sorted_by, agent] : keyed) order.push_back(agent);
  return order;
}

PlainAgent RandomAgent(std::mt19937& random, std::vector<Agent> list, bool own_costs) {
  if (Draw(random, 0, 9) == 0) list.resize(Draw(random, 0, static_cast<int>(list.size())));
  PlainAgent agent = WithDefaultCosts(std::move(list));
  if (!own_costs || agent.list.empty()) return agent;
  double cost = 0;
  for (double& own : agent.costs) own = cost += 0.5 * Draw(random, 0, 3);
  agent.unmatched_cost = cost + 1;
  if (Draw(random, 0, 9) == 0) {
    agent.unmatched_cost = agent.costs[Draw(random, 0, static_cast<int>(agent.list.size()) - 1)];
  }
  return agent;
}

std::vector<Agent> SomeOf(std::mt19937& random, size_t count, int most) {
  std::vector<Agent> some =
      SortedBy(static_cast<int>(count), [&](Agent) { return Draw(random, 0, 999); });
  some.resize(std::min<size_t>(count, Draw(random, 0, most)));
  std::ranges::sort(some);
  return some;
}

}  // namespace

int Draw(std::mt19937& random, int least, int most) {
  return least + static_cast<int>(random() % (most - least + 1));
}

Market PlainMarket::Build() const {
  return BuildWith([](MarketSpec&) {}).value();
}

absl::StatusOr<Market> PlainMarket::BuildWith(
    absl::FunctionRef<void(MarketSpec&)> add_rules) const {
  BySide<std::vector<std::string>> ids;
  for (const Role role : kRoles) {
    for (size_t i = 0; i < (*this)[role].size(); ++i) {
      ids[role].push_back((role == Role::kApplicant ? "a" : "p") + std::to_string(i));
    }
  }
  MarketSpec spec{.tie_break = TieBreak::kListedOrder,
                  .norm = norm,
                  .applicant_weight = weights.applicants,
                  .program_weight = weights.programs};
  for (const Role role : kRoles) {
    std::vector<AgentSpec>& specs = role == Role::kApplicant ? spec.applicants : spec.programs;
    for (const PlainAgent& agent : (*this)[role]) {
      specs.push_back(
          {ids[role][specs.size()], {}, agent.costs, agent.unmatched_cost, agent.capacity});
      for (const Agent other : agent.list) {
        specs.back().preferences.emplace_back(ids[Opposite(role)][other]);
      }
    }
  }
  add_rules(spec);
  return Market::Create(spec);
}

PlainMarket RandomMarket(std::mt19937& random, int max_applicants) {
  const int seats = Draw(random, std::max(2, max_applicants / 2), max_applicants);
  const int programs = Draw(random, std::max(2, seats / 3), seats);
  const int surplus = Draw(random, 0, 2) == 0 ? Draw(random, -1, 1) : 0;
  const int applicants = std::min(seats + surplus, max_applicants);
  const bool own_costs = Draw(random, 0, 1) == 0;
  const int noise = 100 * Draw(random, 1, programs);

  PlainMarket market;
  std::vector<std::vector<Agent>> wishes;
  for (Agent applicant = 0; applicant < applicants; ++applicant) {
    wishes.push_back(SortedBy(programs, [&](Agent) { return Draw(random, 0, 9999); }));
    market.applicants.push_back(RandomAgent(random, wishes.back(), own_costs));
  }
  for (Agent program = 0; program < programs; ++program) {
    const auto taste = [&](Agent applicant) {
      const auto wish = std::ranges::find(wishes[applicant], program) - wishes[applicant].begin();
      return Draw(random, 0, noise) - 100 * static_cast<int>(wish);
    };
    market.programs.push_back(RandomAgent(random, SortedBy(applicants, taste), own_costs));
  }
  for (int seat = programs; seat < seats; ++seat) {
    ++market.programs[Draw(random, 0, programs - 1)].capacity;
  }
  if (Draw(random, 0, 19) == 0) market.programs[Draw(random, 0, programs - 1)].capacity = 0;
  if (Draw(random, 0, 3) == 0) market.norm = Norm::kL1;
  if (Draw(random, 0, 3) == 0)
    market.weights = {0.5 * Draw(random, 0, 6), 0.5 * Draw(random, 1, 6)};
  return market;
}

PlainMarket IrvingLeather(int size) {
  PlainMarket market;
  for (Agent agent = 0; agent < size; ++agent) {
    market.applicants.push_back(
        WithDefaultCosts(SortedBy(size, [&](Agent other) { return agent ^ other; })));
    market.programs.push_back(
        WithDefaultCosts(SortedBy(size, [&](Agent other) { return -(agent ^ other); })));
  }
  return market;
}

PlainMarket Ring(int size) {
  PlainMarket market;
  for (Agent agent = 0; agent < size; ++agent) {
    market.applicants.push_back(WithDefaultCosts({agent, (agent + 1) % size}));
    market.programs.push_back(WithDefaultCosts({(agent + size - 1) % size, agent}));
  }
  return market;
}

PlainMarket PaperExample() {
  PlainMarket market;
  for (Agent agent = 0; agent < 3; ++agent) {
    market.applicants.push_back(WithDefaultCosts({agent, (agent + 1) % 3, (agent + 2) % 3}));
    market.programs.push_back(WithDefaultCosts({(agent + 1) % 3, (agent + 2) % 3, agent}));
  }
  return market;
}

Departures RandomDepartures(std::mt19937& random, const PlainMarket& market,
                            bool change_capacities) {
  Departures departures{SomeOf(random, market.applicants.size(), 2),
                        SomeOf(random, market.programs.size(), 1)};
  for (const Agent program : SomeOf(random, market.programs.size(), change_capacities ? 1 : 0)) {
    departures.capacities[program] = Draw(random, 0, 3);
  }
  return departures;
}

Scenarios RandomScenarios(std::mt19937& random, const PlainMarket& market) {
  if (Draw(random, 0, 1) == 0) {
    std::vector<Scenario> scenarios;
    for (const double probability : {0.1, 0.2, 0.4}) {
      scenarios.push_back({probability, RandomDepartures(random, market, false)});
    }
    return Scenarios::Joint(std::move(scenarios));
  }
  const auto agents = static_cast<double>(market.applicants.size() + market.programs.size());
  LeaveRates rates;
  for (const Role role : kRoles) {
    rates[role].resize(market[role].size());
    for (double& rate : rates[role]) rate = Draw(random, 0, 3) / (3 * agents);
  }
  return Scenarios::Single(rates);
}

Places PlacesOf(const Market& market, const Matching& matching) {
  Places places;
  for (const Entry entry : matching) {
    places.push_back(entry == kUnplaced ? kNobody : market.ProgramOf(entry));
  }
  return places;
}

Matching MatchingOf(const Market& market, const Places& places) {
  Matching matching;
  for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
    matching.push_back(places[applicant] == kNobody
                           ? kUnplaced
                           : market.FindPair(applicant, places[applicant]).value());
  }
  return matching;
}

}  // namespace steadymatch::testing
