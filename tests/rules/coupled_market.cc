#include "steadymatch/tests/rules/coupled_market.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace steadymatch::testing {
namespace {

// Some of the numbers below `count`, in random order.
std::vector<Agent> DrawList(std::mt19937& random, int count, int length) {
  std::vector<Agent> list(count);
  std::iota(list.begin(), list.end(), 0);
  for (int i = 0; i < count; ++i) std::swap(list[i], list[Draw(random, i, count - 1)]);
  list.resize(length);
  return list;
}

PlainAgent DrawLister(std::mt19937& random, int count, int length, bool with_ties) {
  PlainAgent agent = {DrawList(random, count, length)};
  double cost = 0;
  for (int i = 0; i < length; ++i) {
    agent.costs.push_back(cost += i > 0 && with_ties && Draw(random, 0, 2) == 0 ? 0 : 1);
  }
  agent.unmatched_cost = cost + 1;
  return agent;
}

}  // namespace

Market CoupledMarket::Build() const {
  return lists
      .BuildWith([&](MarketSpec& spec) {
        const auto id = [&](Agent program) {
          return program == kNobody ? "" : spec.programs[program].id;
        };
        for (size_t i = 0; i < couples.size(); ++i) {
          CoupleSpec& couple = spec.couples.emplace_back();
          for (const Member member : kMembers) {
            couple.members[member] = spec.applicants[2 * i + member].id;
            spec.applicants[2 * i + member].unmatched_cost.reset();
          }
          for (const ProgramPair& pair : couples[i])
            couple.preferences.push_back({id(pair[0]), id(pair[1])});
        }
        for (const Agent program : guaranteed) spec.applicant_rules.push_back({{}, id(program)});
        spec.program_rules.resize(spec.programs.size());
        if (reverting_seats > 0) spec.program_rules[0].reversion = {id(1), reverting_seats};
        spec.search_effort = search_effort;
      })
      .value();
}

CoupledMarket RandomCoupledMarket(std::mt19937& random, bool with_ties, bool with_rules) {
  const int couples = Draw(random, 1, 3);
  const int applicants = std::min(2 * couples + Draw(random, 1, 3), 7);
  const int programs = Draw(random, 2, 4);
  CoupledMarket market;
  market.lists.applicants.resize(2 * static_cast<size_t>(couples));
  while (std::ssize(market.lists.applicants) < applicants) {
    market.lists.applicants.push_back(
        DrawLister(random, programs, Draw(random, 1, programs), with_ties));
  }
  market.guaranteed.assign(applicants, kNobody);
  for (Agent program = 0; program < programs; ++program) {
    PlainAgent lister =
        DrawLister(random, applicants, applicants - Draw(random, 0, 4) / 4, with_ties);
    if (Draw(random, 0, 9) == 0) lister.unmatched_cost -= 1.5;
    lister.capacity = std::max(Draw(random, 0, 6) / 2, Draw(random, 0, 19) == 0 ? 0 : 1);
    if (with_rules && lister.capacity > 0 && Draw(random, 0, 2) == 0) {
      market.guaranteed[Draw(random, 0, applicants - 1)] = program;
    }
    market.lists.programs.push_back(std::move(lister));
  }
  if (with_rules) market.reverting_seats = Draw(random, 0, market.lists.programs[0].capacity);
  const int places = programs + 1;
  for (int couple = 0; couple < couples; ++couple) {
    std::vector<ProgramPair>& pairs = market.couples.emplace_back();
    for (const int code : DrawList(random, places * places - 1, Draw(random, 1, 6))) {
      pairs.push_back({(code + 1) / places - 1, (code + 1) % places - 1});
    }
  }
  return market;
}

CoupleOracle::CoupleOracle(const CoupledMarket& market, std::vector<int32_t> capacities,
                           const Departures& gone)
    : market_(market), capacities_(std::move(capacities)), options_(market.guaranteed.size()) {
  for (const auto& [program, capacity] : gone.capacities) capacities_[program] = capacity;
  for (const Agent program : gone.programs) capacities_[program] = 0;
  for (int couple = 0; couple < std::ssize(market.couples); ++couple) AddCouple(couple, gone);
  for (Agent single = 2 * std::ssize(market.couples); single < std::ssize(options_); ++single) {
    if (std::ranges::count(gone.applicants, single) > 0) continue;
    const PlainAgent& own = market.lists.applicants[single];
    std::vector<Option> options;
    options.reserve(own.list.size());
    for (size_t i = 0; i < own.list.size(); ++i) options.push_back({{own.list[i]}, own.costs[i]});
    if (market.guaranteed[single] != kNobody) options.push_back({{market.guaranteed[single]}, 100});
    AddSingle(single, std::move(options));
  }
}

void CoupleOracle::AddCouple(int couple, const Departures& gone) {
  const Chooser members = {2 * couple, 2 * couple + 1};
  std::vector<ProgramPair> pairs = market_.couples[couple];
  const ProgramPair guaranteed = {market_.guaranteed[members[0]], market_.guaranteed[members[1]]};
  if (guaranteed != ProgramPair{kNobody, kNobody} && std::ranges::count(pairs, guaranteed) == 0) {
    pairs.push_back(guaranteed);
  }
  const auto stays = [&](Member member) {
    return std::ranges::count(gone.applicants, members[member]) == 0;
  };
  if (stays(0) && stays(1)) {
    choosers_.push_back(members);
    for (const auto [hers, his] : pairs) {
      if (!Accepts(hers, members[0]) || !Accepts(his, members[1])) continue;
      options_[members[0]].push_back(
          {{hers, his}, static_cast<double>(options_[members[0]].size())});
    }
    return;
  }
  for (const Member member : kMembers) {
    std::vector<Option> options;
    for (const ProgramPair& pair : pairs) {
      if (pair[member] != kNobody)
        options.push_back({{pair[member]}, static_cast<double>(options.size())});
    }
    if (stays(member)) AddSingle(members[member], std::move(options));
  }
}

void CoupleOracle::AddSingle(Agent applicant, std::vector<Option> options) {
  choosers_.push_back({applicant});
  std::vector<Option>& kept = options_[applicant];
  for (Option& option : options) {
    if (!Accepts(option.programs[0], applicant) ||
        std::ranges::count(kept, option.programs, &Option::programs) > 0)
      continue;
    kept.push_back(std::move(option));
  }
}

bool CoupleOracle::Accepts(Agent program, Agent applicant) const {
  if (program == kNobody || market_.guaranteed[applicant] == program) return true;
  const PlainAgent& own = market_.lists.programs[program];
  const auto listed = std::ranges::find(own.list, applicant);
  return listed != own.list.end() && own.costs[listed - own.list.begin()] <= own.unmatched_cost;
}

bool CoupleOracle::RanksBefore(Agent program, Agent applicant, Agent other,
                               bool by_tie_break) const {
  const PlainAgent& own = market_.lists.programs[program];
  const auto rank = [&](Agent agent) -> double {
    if (market_.guaranteed[agent] == program) return -1;
    const auto position = std::ranges::find(own.list, agent) - own.list.begin();
    return by_tie_break ? position : own.costs[position];
  };
  return rank(applicant) < rank(other);
}

std::vector<Places> CoupleOracle::BetterOptions(const Chooser& chooser, const Places& places,
                                                bool by_tie_break) const {
  const Places own(places.begin() + chooser.front(), places.begin() + chooser.back() + 1);
  const std::vector<Option>& options = options_[chooser.front()];
  const auto held = std::ranges::find(options, own, &Option::programs);
  std::vector<Places> better;
  for (auto option = options.begin(); option != held; ++option) {
    if (by_tie_break || held == options.end() || option->cost < held->cost)
      better.push_back(option->programs);
  }
  return better;
}

// Each program keeps those whom it does not rank after all its newcomers, and must have room for
// these too.
bool CoupleOracle::Blocks(const Chooser& chooser, const Places& option, const Places& places,
                          bool by_tie_break) const {
  for (const Agent program : option) {
    if (program == kNobody) continue;
    std::vector<Agent> bidding;
    for (size_t i = 0; i < option.size(); ++i) {
      if (option[i] == program) bidding.push_back(chooser[i]);
    }
    if (bidding.size() == 1 && places[bidding[0]] == program) continue;
    int64_t seats = std::ssize(bidding);
    for (Agent held = 0; held < std::ssize(places); ++held) {
      if (places[held] != program || std::ranges::count(bidding, held) > 0) continue;
      const auto is_before = [&](Agent bidder) {
        return RanksBefore(program, bidder, held, by_tie_break);
      };
      if (!std::ranges::all_of(bidding, is_before)) ++seats;
    }
    if (seats > capacities_[program]) return false;
  }
  return true;
}

int CoupleOracle::BlockingPairs(const Places& places, bool by_tie_break) const {
  int count = 0;
  for (const Chooser& chooser : choosers_) {
    for (const Places& option : BetterOptions(chooser, places, by_tie_break)) {
      if (Blocks(chooser, option, places, by_tie_break)) ++count;
    }
  }
  return count;
}

int CoupleOracle::Room(const Places& places, Agent program) const {
  return capacities_[program] - static_cast<int>(std::ranges::count(places, program));
}

bool CoupleOracle::KeepsGuarantees(const Places& places) const {
  return std::ranges::none_of(choosers_, [&](const Chooser& chooser) {
    const Places guaranteed(market_.guaranteed.begin() + chooser.front(),
                            market_.guaranteed.begin() + chooser.back() + 1);
    return std::ranges::count(BetterOptions(chooser, places, /*by_tie_break=*/false), guaranteed) >
           0;
  });
}

std::vector<Places> CoupleOracle::FeasibleMatchings() const {
  std::vector<Places> matchings = {Places(options_.size(), kNobody)};
  for (const Chooser& chooser : choosers_) {
    for (size_t i = 0, without = matchings.size(); i < without; ++i) {
      for (const Option& option : options_[chooser.front()]) {
        Places places = matchings[i];
        std::ranges::copy(option.programs, places.begin() + chooser.front());
        const auto fits = [&](Agent program) {
          return program == kNobody || Room(places, program) >= 0;
        };
        if (std::ranges::all_of(option.programs, fits)) matchings.push_back(std::move(places));
      }
    }
  }
  return matchings;
}

}  // namespace steadymatch::testing
