#include "steadymatch/tests/rules/random_season.h"

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/tests/core/plain_market.h"

namespace steadymatch::testing {
namespace {

bool OneTimeIn(std::mt19937& random, int times) { return Draw(random, 1, times) == 1; }

std::vector<Agent> Shuffled(std::mt19937& random, int count) {
  std::vector<Agent> agents(count);
  std::iota(agents.begin(), agents.end(), 0);
  for (int i = 0; i < count; ++i) std::swap(agents[i], agents[Draw(random, i, count - 1)]);
  return agents;
}

std::vector<Agent> EachOneTimeIn(std::mt19937& random, int count, int times) {
  std::vector<Agent> agents;
  for (Agent agent = 0; agent < count; ++agent) {
    if (OneTimeIn(random, times)) agents.push_back(agent);
  }
  return agents;
}

// Holds the ids that its spec points to.
class SeasonMarketDraft {
 public:
  SeasonMarketDraft(std::mt19937& random, BySide<bool> ties, int most_applicants)
      : random_(random),
        applicants_(Draw(random, 4, most_applicants)),
        programs_(Draw(random, 2, 5)) {
    for (int i = 0; i < applicants_; ++i) ids_.applicants.push_back(absl::StrFormat("a%03d", i));
    for (int i = 0; i < programs_; ++i) ids_.programs.push_back(absl::StrFormat("p%d", i));
    spec_.tie_break = OneTimeIn(random, 2) ? TieBreak::kSingleLottery : TieBreak::kMultipleLottery;
    spec_.search_effort = 0;
    for (const std::string& id : ids_.applicants) {
      spec_.applicants.push_back(
          Lister(id, ids_.programs, Draw(random, 1, programs_), ties.applicants ? 2 : 1));
    }
    for (const std::string& id : ids_.programs) {
      const int tie_length = ties.programs ? Draw(random, 2, applicants_ / 2) : 1;
      spec_.programs.push_back(
          Lister(id, ids_.applicants, applicants_ - Draw(random, 0, 1), tie_length));
      spec_.programs.back().capacity = Draw(random, 1, 1 + applicants_ / programs_);
    }
    spec_.applicant_rules.resize(applicants_);
    spec_.program_rules.resize(programs_);
  }

  void AddReserves() {
    constexpr const char* kGroups[] = {"x", "y", "z"};
    const bool may_overlap = OneTimeIn(random_, 2);
    for (ApplicantRuleSpec& rules : spec_.applicant_rules) {
      for (const int group : EachOneTimeIn(random_, 3, 4)) {
        if (may_overlap || rules.groups.empty()) rules.groups.emplace_back(kGroups[group]);
      }
    }
    for (Agent program = 0; program < programs_; ++program) {
      ProgramRuleSpec& rules = spec_.program_rules[program];
      rules.open_seats_first = OneTimeIn(random_, 2);
      int left = spec_.programs[program].capacity;
      for (const int group : Shuffled(random_, 3)) {
        if (left == 0 || (program > 0 && OneTimeIn(random_, 3))) break;
        rules.reserves.push_back(
            {kGroups[group], Draw(random_, 1, (left + 1) / 2), OneTimeIn(random_, 3)});
        left -= rules.reserves.back().seats;
      }
    }
  }

  void AddSharedCaps() {
    constexpr const char* kCaps[] = {"c0", "c1"};
    for (Agent program = 0; program < programs_; ++program) {
      const int cap = program < 2 ? 0 : Draw(random_, -1, 1);
      if (cap == kNobody) continue;
      AgentSpec& member = spec_.programs[program];
      if (cap == std::ssize(spec_.shared_caps)) {
        spec_.shared_caps.push_back(
            {kCaps[cap], member.preferences, member.costs, member.unmatched_cost, 0});
        spec_.programs_of_shared_caps.emplace_back();
      }
      spec_.shared_caps[cap].capacity += Draw(random_, 1, member.capacity);
      spec_.programs_of_shared_caps[cap].push_back(member.id);
      member = {.id = member.id, .capacity = member.capacity};
    }
  }

  void AddCouples() {
    const int places = programs_ + 1;
    const auto id = [&](int place) {
      return place == 0 ? std::string_view() : ids_.programs[place - 1];
    };
    for (int couple = Draw(random_, 1, applicants_ / 2); couple-- > 0;) {
      CoupleSpec& own = spec_.couples.emplace_back();
      for (const Member member : kMembers) {
        AgentSpec& applicant = spec_.applicants[2 * couple + member];
        own.members[member] = applicant.id;
        applicant = {.id = applicant.id};
      }
      std::vector<int> pairs = Shuffled(random_, places * places - 1);
      pairs.resize(Draw(random_, 1, 8));
      for (const int pair : pairs)
        own.preferences.push_back({id((pair + 1) / places), id((pair + 1) % places)});
    }
  }

  // No more than any program or cap can seat.
  void AddGuarantees() {
    std::vector<Agent> applicants = Shuffled(random_, applicants_);
    for (Agent program = 0; program < programs_ && !applicants.empty(); ++program) {
      int seats = spec_.shared_caps.empty() ? spec_.programs[program].capacity : 1;
      for (const auto& reserve : spec_.program_rules[program].reserves) {
        if (reserve.exclusive) seats -= reserve.seats;
      }
      for (int left = Draw(random_, 0, std::max(seats, 0)); left > 0 && !applicants.empty();
           --left) {
        spec_.applicant_rules[applicants.back()].guaranteed_program = ids_.programs[program];
        applicants.pop_back();
      }
    }
  }

  void AddMinimumSizes() {
    for (Agent program = 0; program < programs_; ++program) {
      spec_.program_rules[program].min_size =
          Draw(random_, program == 0 ? 1 : 0, spec_.programs[program].capacity);
    }
  }

  void AddReversions() {
    for (Agent giver = 0; giver + 1 < programs_; giver += Draw(random_, 1, 2)) {
      spec_.program_rules[giver].reversion = {
          ids_.programs[Draw(random_, giver + 1, programs_ - 1)], Draw(random_, 1, 3)};
    }
  }

  absl::StatusOr<Market> Build() const { return Market::Create(spec_); }

 private:
  AgentSpec Lister(const std::string& id, const std::vector<std::string>& others, int length,
                   int usual_tie_length) {
    AgentSpec agent = {id};
    double cost = 0;
    for (const Agent other : Shuffled(random_, static_cast<int>(others.size()))) {
      if (std::ssize(agent.preferences) == length) break;
      agent.preferences.emplace_back(others[other]);
      agent.costs.push_back(cost += cost == 0 || OneTimeIn(random_, usual_tie_length) ? 1 : 0);
    }
    // Now and then the last of the list is unacceptable.
    agent.unmatched_cost = cost + (OneTimeIn(random_, 20) ? -0.5 : 1);
    return agent;
  }

  std::mt19937& random_;
  const int applicants_;
  const int programs_;
  BySide<std::vector<std::string>> ids_;
  MarketSpec spec_;
};

// Each takes any listed program that has a seat for her, whatever her partner has.
Matching ArbitraryMatching(std::mt19937& random, const Round& round) {
  const Side& applicants = round.market().applicants();
  Matching matching(applicants.size(), kUnplaced);
  for (const Agent applicant : Shuffled(random, applicants.size())) {
    if (applicants.begin[applicant] == applicants.end(applicant)) continue;
    matching[applicant] = Draw(random, applicants.begin[applicant], applicants.end(applicant) - 1);
    if (!Audit(round, matching).IsFeasible()) matching[applicant] = kUnplaced;
  }
  return matching;
}

}  // namespace

absl::StatusOr<Market> RandomMarketUnder(std::mt19937& random, const std::set<Rule>& rules,
                                         BySide<bool> ties, int most_applicants) {
  SeasonMarketDraft draft(random, ties, most_applicants);
  if (rules.contains(Rule::kReserves)) draft.AddReserves();
  if (rules.contains(Rule::kSharedCaps)) draft.AddSharedCaps();
  if (rules.contains(Rule::kCouples)) draft.AddCouples();
  if (rules.contains(Rule::kGuarantees)) draft.AddGuarantees();
  if (rules.contains(Rule::kMinimumSizes)) draft.AddMinimumSizes();
  if (rules.contains(Rule::kReversions)) draft.AddReversions();
  return draft.Build();
}

Matching RandomPublication(std::mt19937& random, const Mechanism& mechanism, Start start) {
  const Market& market = mechanism.market();
  if (start == Start::kArbitrary) return ArbitraryMatching(random, Round(market));
  Departures as_solved;
  if (start == Start::kBeforeLateArrivals)
    as_solved.applicants = EachOneTimeIn(random, market.applicants().size(), 4);
  for (Agent program = 0; program < market.programs().size() && start == Start::kOverbooked;
       ++program) {
    const int32_t capacity = market.programs().capacity[program];
    as_solved.capacities[program] = capacity + (capacity > 0 ? Draw(random, 0, 3) : 0);
  }
  Work work;
  return mechanism.ApplicantOptimalIn(Round(market, as_solved), work).value().matching;
}

Departures AfterRandomRound(std::mt19937& random, const Round& round, const Matching& matching,
                            Happenings happenings) {
  const Market& market = round.market();
  const int applicants = market.applicants().size();
  const int programs = market.programs().size();
  Departures latest = {EachOneTimeIn(random, applicants, Draw(random, 3, 10))};
  if (happenings.closures) latest.programs = EachOneTimeIn(random, programs, 6);
  if (happenings.settling) latest.settled = EachOneTimeIn(random, applicants, 8);
  for (const Agent program : EachOneTimeIn(random, happenings.capacity_changes ? programs : 0, 3)) {
    latest.capacities[program] =
        std::max(round.capacity(Role::kProgram, program) + Draw(random, -3, 3), 0);
  }
  Departures all = Combine(round.departures(), latest);
  Unsettle(all, [&](Agent applicant) {
    return matching[applicant] != kUnplaced &&
           all.leavers().Include(Role::kProgram, market.ProgramOf(matching[applicant]));
  });
  return all;
}

}  // namespace steadymatch::testing
