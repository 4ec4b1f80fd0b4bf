#include "steadymatch/tests/rules/ruled_market.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace steadymatch::testing {
namespace {

constexpr const char* kGroupNames[] = {"x", "y", "z"};
constexpr const char* kCapNames[] = {"c0", "c1"};

template <typename Element>
bool Has(const std::vector<Element>& elements, Element element) {
  return std::ranges::count(elements, element) > 0;
}

int PositionIn(const PlainAgent& agent, Agent other) {
  return static_cast<int>(std::ranges::find(agent.list, other) - agent.list.begin());
}

void Insert(PlainAgent& agent, int position, Agent other, double cost) {
  agent.list.insert(agent.list.begin() + position, other);
  agent.costs.insert(agent.costs.begin() + position, cost);
}

// Ties of three or so, in costs that are all acceptable.
void TieInClasses(std::mt19937& random, PlainAgent& agent) {
  double cost = 1;
  for (double& own : agent.costs) own = cost += Draw(random, 0, 2) == 0 ? 1 : 0;
  agent.unmatched_cost = cost + 1;
}

void AddRandomReserves(std::mt19937& random, RuledMarket& market) {
  const bool may_overlap = Draw(random, 0, 1) == 0;
  for (std::vector<int>& groups : market.groups) {
    for (int group = 0; group < 3; ++group) {
      if (Draw(random, 0, 2) == 0 && (may_overlap || groups.empty())) groups.push_back(group);
    }
  }
  for (size_t program = 0; program < market.rules.size(); ++program) {
    PlainRules& rules = market.rules[program];
    rules.open_seats_first = Draw(random, 0, 2) == 0;
    int left = market.lists.programs[program].capacity;
    for (int group = Draw(random, 0, 2); left > 0 && Draw(random, 0, 3) > 0;
         group = (group + 1) % 3) {
      rules.reserves.push_back(
          {group, Draw(random, 1, std::min(left, 2)), Draw(random, 0, 4) == 0});
      left -= rules.reserves.back().seats;
    }
  }
}

void AddRandomCaps(std::mt19937& random, RuledMarket& market) {
  std::vector<Agent> first_in_cap;
  for (Agent program = 0; program < std::ssize(market.rules); ++program) {
    const int cap = program < 2 ? 0 : Draw(random, -1, 1);
    if (cap == kNobody) continue;
    market.rules[program].cap = cap;
    if (cap == std::ssize(first_in_cap)) {
      first_in_cap.push_back(program);
      market.cap_capacities.push_back(Draw(random, 0, 9) == 0 ? 0 : Draw(random, 1, 4));
    }
    PlainAgent& own = market.lists.programs[program];
    const int32_t capacity = own.capacity;
    own = market.lists.programs[first_in_cap[cap]];
    own.capacity = capacity;
  }
}

}  // namespace

absl::StatusOr<Market> RuledMarket::Build() const {
  return lists.BuildWith([&](MarketSpec& spec) {
    for (size_t applicant = 0; applicant < groups.size(); ++applicant) {
      ApplicantRuleSpec& own = spec.applicant_rules.emplace_back();
      for (const int group : groups[applicant]) own.groups.emplace_back(kGroupNames[group]);
      if (guaranteed[applicant] != kNobody)
        own.guaranteed_program = spec.programs[guaranteed[applicant]].id;
    }
    spec.shared_caps.resize(cap_capacities.size());
    spec.programs_of_shared_caps.resize(cap_capacities.size());
    for (size_t program = 0; program < rules.size(); ++program) {
      const PlainRules& given = rules[program];
      ProgramRuleSpec& own = spec.program_rules.emplace_back();
      for (const auto& [group, seats, exclusive] : given.reserves) {
        own.reserves.push_back({kGroupNames[group], seats, exclusive});
      }
      own.open_seats_first = given.open_seats_first;
      own.min_size = given.min_size;
      if (given.reverts_to != kNobody) {
        own.reversion = {spec.programs[given.reverts_to].id, given.reverts_at_most};
      }
      if (given.cap == kNobody) continue;
      AgentSpec& member = spec.programs[program];
      spec.shared_caps[given.cap] = {kCapNames[given.cap], member.preferences, member.costs,
                                     member.unmatched_cost, cap_capacities[given.cap]};
      spec.programs_of_shared_caps[given.cap].push_back(member.id);
      member = {.id = member.id, .capacity = member.capacity};
    }
  });
}

RuledMarket RandomRuledMarket(std::mt19937& random, bool with_caps) {
  RuledMarket market = {RandomMarket(random, 6)};
  while (market.lists.programs.size() > 4 || market.lists.applicants.size() < 4) {
    market.lists = RandomMarket(random, 6);
  }
  const auto programs = static_cast<Agent>(market.lists.programs.size());
  const auto now_and_then = [&] { return Draw(random, 0, 1) == 0; };
  for (PlainAgent& program : market.lists.programs) {
    if (Draw(random, 0, 3) == 0) program.capacity += Draw(random, program.capacity > 1 ? -1 : 0, 1);
    if (Draw(random, 0, 3) == 0) TieInClasses(random, program);
  }
  market.groups.resize(market.lists.applicants.size());
  market.guaranteed.resize(market.groups.size(), kNobody);
  market.rules.resize(programs);

  if (with_caps) {
    AddRandomCaps(random, market);
  } else if (Draw(random, 0, 3) > 0) {
    AddRandomReserves(random, market);
  }
  const bool has_guarantees = now_and_then();
  for (Agent& program : market.guaranteed) {
    if (has_guarantees && Draw(random, 0, 2) == 0) program = Draw(random, 0, programs - 1);
  }
  const bool has_minimums = Draw(random, 0, 2) == 0;
  const bool has_reversions = !with_caps && Draw(random, 0, 2) == 0;
  for (Agent program = 0; program < programs; ++program) {
    PlainRules& rules = market.rules[program];
    int32_t& capacity = market.lists.programs[program].capacity;
    if (has_minimums || has_reversions) capacity += Draw(random, 0, 2);
    if (has_minimums) rules.min_size = Draw(random, 0, capacity);
    if (!has_reversions || program + 1 == programs || Draw(random, 0, 3) == 0) continue;
    rules.reverts_to = Draw(random, program + 1, programs - 1);
    rules.reverts_at_most = Draw(random, 1, 2);
  }
  return market;
}

RuleOracle::RuleOracle(const RuledMarket& market, const std::vector<int32_t>& capacities,
                       Departures gone)
    : market_(market), gone_(std::move(gone)), lists_(market.lists) {
  for (Agent program = 0; program < std::ssize(capacities); ++program) {
    const PlainAgent& stated = market.lists.programs[program];
    PlainAgent& own = lists_.programs[program];
    own.capacity =
        gone_.capacities.contains(program) ? gone_.capacities.at(program) : capacities[program];
    if (Has(gone_.programs, program)) own.capacity = 0;
    const double lowest =
        stated.costs.empty() ? 0 : std::min(stated.costs[0], stated.unmatched_cost);
    for (Agent applicant = 0; applicant < std::ssize(market.guaranteed); ++applicant) {
      if (RankAt(program, applicant, true, false).first == 2) continue;
      if (!Has(own.list, applicant)) Insert(own, 0, applicant, lowest);
      own.costs[PositionIn(own, applicant)] = lowest;
    }
  }
  for (Agent applicant = 0; applicant < std::ssize(market.guaranteed); ++applicant) {
    PlainAgent& own = lists_.applicants[applicant];
    const Agent program = market.guaranteed[applicant];
    if (program == kNobody || Has(own.list, program)) continue;
    const auto end = static_cast<int>(std::ranges::upper_bound(own.costs, own.unmatched_cost) -
                                      own.costs.begin());
    Insert(own, end, program,
           std::min((end == 0 ? 0 : own.costs[end - 1]) + 1, own.unmatched_cost));
  }
}

std::pair<int, double> RuleOracle::RankAt(Agent program, Agent applicant, bool for_cap,
                                          bool by_tie_break) const {
  const Agent safe = market_.guaranteed[applicant];
  const int cap = market_.rules[program].cap;
  const bool in_cap = safe != kNobody && cap != kNobody && market_.rules[safe].cap == cap;
  const int tier = safe == program && !for_cap ? 0 : safe == program || in_cap ? 1 : 2;
  const PlainAgent& stated = market_.lists.programs[program];
  const int position = PositionIn(stated, applicant);
  const bool is_listed = position < std::ssize(stated.list);
  if (by_tie_break) return {tier, position + (is_listed ? 0 : applicant)};
  if (tier == 0 && cap != kNobody) return {0, 0};
  return {tier, is_listed ? stated.costs[position] : 1e9};
}

std::vector<std::vector<Agent>> RuleOracle::Choose(Agent program, int seats,
                                                   std::vector<Agent> candidates) const {
  const PlainRules& rules = market_.rules[program];
  const size_t open = rules.reserves.size();
  std::vector<int> size(open + 1);
  for (const bool exclusive : {true, false}) {
    for (size_t i = 0; i < open; ++i) {
      if (rules.reserves[i].exclusive == exclusive)
        seats -= size[i] = std::min(seats, rules.reserves[i].seats);
    }
  }
  size[open] = seats;
  std::vector<std::vector<Agent>> blocks(open + 1);
  for (const bool guaranteed : {true, false}) {
    const auto admit = [&](size_t block, bool members_only) {
      std::erase_if(candidates, [&](Agent applicant) {
        const bool takes =
            std::ssize(blocks[block]) < size[block] &&
            (market_.guaranteed[applicant] == program) == guaranteed &&
            (!members_only || Has(market_.groups[applicant], rules.reserves[block].group));
        if (takes) blocks[block].push_back(applicant);
        return takes;
      });
    };
    if (rules.open_seats_first) admit(open, false);
    for (size_t i = 0; i < open; ++i) admit(i, true);
    admit(open, false);
    for (size_t i = 0; i < open; ++i) {
      if (!rules.reserves[i].exclusive) admit(i, false);
    }
  }
  return blocks;
}

std::vector<Agent> RuleOracle::CohortOf(const Places& places, Agent program) const {
  std::vector<Agent> cohort;
  for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
    if (places[applicant] == program) cohort.push_back(applicant);
  }
  std::ranges::sort(cohort, {},
                    [&](Agent applicant) { return RankAt(program, applicant, false, true); });
  return cohort;
}

int RuleOracle::SeatsFor(const Places& places, Agent program) const {
  const std::vector<Agent> cohort = CohortOf(places, program);
  for (int seats = capacity(program);; ++seats) {
    size_t chosen = 0;
    for (const std::vector<Agent>& block : Choose(program, seats, cohort)) chosen += block.size();
    if (chosen == cohort.size()) return seats;
  }
}

// By Hall's theorem: for any set of exclusive reserves, those who are in none of them must fit
// into the other seats.
int RuleOracle::SeatsToHold(const Places& places, Agent program) const {
  const std::vector<PlainReserve>& reserves = market_.rules[program].reserves;
  const auto holds = [&](int seats, int shut) {
    std::vector<Agent> outsiders = CohortOf(places, program);
    int unsplit = seats;
    for (size_t i = 0; i < reserves.size(); ++i) {
      if (!reserves[i].exclusive) continue;
      const int size = std::min(unsplit, reserves[i].seats);
      unsplit -= size;
      if ((shut >> i & 1) == 0) continue;
      seats -= size;
      std::erase_if(outsiders, [&](Agent applicant) {
        return Has(market_.groups[applicant], reserves[i].group);
      });
    }
    return std::ssize(outsiders) <= seats;
  };
  int seats = capacity(program);
  for (int shut = 0; shut < 1 << reserves.size(); ++shut) {
    while (!holds(seats, shut)) ++seats;
  }
  return seats;
}

int RuleOracle::LoadOf(const Places& places, int cap) const {
  return static_cast<int>(std::ranges::count_if(places, [&](Agent program) {
    return program != kNobody && market_.rules[program].cap == cap;
  }));
}

bool RuleOracle::Accept(Agent applicant, Agent program) const {
  const auto accepts = [](const PlainAgent& agent, Agent other) {
    return Has(agent.list, other) && agent.costs[PositionIn(agent, other)] <= agent.unmatched_cost;
  };
  return accepts(lists_.applicants[applicant], program) &&
         accepts(lists_.programs[program], applicant);
}

// A guaranteed place that was added is no tie, whatever its cost.
bool RuleOracle::Prefers(Agent applicant, Agent program, Agent place, bool by_tie_break) const {
  if (place == kNobody) return true;
  const PlainAgent& own = lists_.applicants[applicant];
  const int better = PositionIn(own, program);
  const int worse = PositionIn(own, place);
  const bool was_added = !Has(market_.lists.applicants[applicant].list, place);
  return by_tie_break || was_added ? better < worse : own.costs[better] < own.costs[worse];
}

bool RuleOracle::Blocks(const Places& places, Agent applicant, Agent program,
                        bool by_tie_break) const {
  if (Has(gone_.applicants, applicant) || !Accept(applicant, program) ||
      !Prefers(applicant, program, places[applicant], by_tie_break)) {
    return false;
  }
  const auto outranks = [&](Agent other, bool for_cap) {
    return RankAt(program, applicant, for_cap, by_tie_break) <
           RankAt(program, other, for_cap, by_tie_break);
  };
  std::vector<Agent> candidates = CohortOf(places, program);
  const int seats = SeatsFor(places, program);
  const int cap = market_.rules[program].cap;
  if (cap != kNobody && std::ssize(candidates) < seats) {
    bool blocks = LoadOf(places, cap) < market_.cap_capacities[cap];
    for (Agent other = 0; other < std::ssize(places); ++other) {
      if (places[other] == kNobody || market_.rules[places[other]].cap != cap) continue;
      if (other == applicant || outranks(other, true)) blocks = true;
    }
    return blocks;
  }
  candidates.insert(
      std::ranges::find_if(candidates, [&](Agent other) { return outranks(other, false); }),
      applicant);
  return std::ranges::any_of(
      Choose(program, seats, candidates),
      [&](const std::vector<Agent>& block) { return Has(block, applicant); });
}

int RuleOracle::BlockingPairs(const Places& places, bool by_tie_break) const {
  int count = 0;
  for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
    for (const Agent program : lists_.applicants[applicant].list) {
      if (Blocks(places, applicant, program, by_tie_break)) ++count;
    }
  }
  return count;
}

std::vector<Places> RuleOracle::FeasibleMatchings() const {
  std::vector<Places> all = AllMatchings(lists_, {.applicants = gone_.applicants});
  std::erase_if(all, [&](const Places& places) {
    for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
      if (places[applicant] != kNobody && !Accept(applicant, places[applicant])) return true;
    }
    for (int cap = 0; cap < std::ssize(market_.cap_capacities); ++cap) {
      if (LoadOf(places, cap) > market_.cap_capacities[cap]) return true;
    }
    for (Agent program = 0; program < std::ssize(market_.rules); ++program) {
      const bool has_exclusive =
          std::ranges::any_of(market_.rules[program].reserves, &PlainReserve::exclusive);
      if (has_exclusive && SeatsFor(places, program) > capacity(program)) return true;
    }
    return false;
  });
  return all;
}

std::vector<Places> RuleOracle::StableMatchings() const {
  std::vector<Places> stable = FeasibleMatchings();
  std::erase_if(stable, [&](const Places& places) {
    for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
      for (const Agent program : lists_.applicants[applicant].list) {
        if (Blocks(places, applicant, program, true)) return true;
      }
    }
    return false;
  });
  std::ranges::sort(stable, {}, [&](const Places& places) {
    int positions = 0;
    for (size_t i = 0; i < places.size(); ++i)
      positions += PositionIn(lists_.applicants[i], places[i]);
    return positions;
  });
  return stable;
}

double RuleOracle::Regret(const Places& promised, const Places& ideal,
                          const Departures& gone) const {
  const auto cost = [](const PlainAgent& agent, Agent other) {
    return other == kNobody ? agent.unmatched_cost : agent.costs[PositionIn(agent, other)];
  };
  const auto gap = [&](Role role, const PlainAgent& agent, Agent one, Agent other) {
    const double difference = std::abs(cost(agent, one) - cost(agent, other));
    return lists_.weights[role] * (lists_.norm == Norm::kL1 ? difference : difference * difference);
  };
  double regret = 0;
  for (Agent applicant = 0; applicant < std::ssize(promised); ++applicant) {
    if (Has(gone.applicants, applicant)) continue;
    regret +=
        gap(Role::kApplicant, lists_.applicants[applicant], promised[applicant], ideal[applicant]);
  }
  for (Agent program = 0; program < std::ssize(market_.rules); ++program) {
    if (Has(gone.programs, program)) continue;
    auto before = Choose(program, capacity(program), CohortOf(promised, program));
    auto after = Choose(program, capacity(program), CohortOf(ideal, program));
    for (size_t block = 0; block < before.size(); ++block) {
      before[block].resize(promised.size(), kNobody);
      after[block].resize(promised.size(), kNobody);
      for (size_t seat = 0; seat < promised.size(); ++seat) {
        regret +=
            gap(Role::kProgram, lists_.programs[program], before[block][seat], after[block][seat]);
      }
    }
  }
  return regret;
}

}  // namespace steadymatch::testing
