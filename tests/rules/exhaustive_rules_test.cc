// The rules, alone and together and with ties, against exhaustive search.

#include <algorithm>
#include <memory>
#include <random>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/mechanism/mechanism.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/round/breaches.h"
#include "steadymatch/tests/rules/ruled_market.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::testing {
namespace {

constexpr WaitingOrder kAllOrders[] = {WaitingOrder::kLottery, WaitingOrder::kReverseLottery,
                                       WaitingOrder::kFewestMoves};

struct RuledCase {
  const Market& market() const { return mechanism->market(); }
  RuleOracle Oracle(const Departures& gone = {}) const {
    return {ruled, market().programs().capacity, gone};
  }
  Places Solve(const SolveOptions& options, const Scenarios& scenarios = {}) {
    return PlacesOf(market(), mechanism->Solve(options, scenarios, work).value().matching);
  }
  Places Repair(const RepairOptions& options, const Places& before, const Departures& gone) {
    const Publication published(Round(market()), MatchingOf(market(), before));
    return PlacesOf(market(),
                    mechanism->Repair(options, Round(market(), gone), published, work)->matching);
  }
  Places AnyOf(const std::vector<Places>& matchings) {
    return matchings[Draw(random, 0, static_cast<int>(matchings.size()) - 1)];
  }
  // A stable matching for larger capacities.
  Places Overbooked() {
    Departures larger;
    for (Agent program = 0; program < market().programs().size(); ++program) {
      const int32_t capacity = market().programs().capacity[program];
      larger.capacities[program] = capacity + (capacity > 0 ? Draw(random, 0, 2) : 0);
    }
    return AnyOf(Oracle(larger).StableMatchings());
  }

  std::mt19937 random;
  RuledMarket ruled;
  std::unique_ptr<const Mechanism> mechanism;
  Work work{2};
};

bool GuaranteesFit(const RuledMarket& ruled) {
  std::vector<int32_t> capacities;
  capacities.reserve(ruled.rules.size());
  for (const PlainAgent& program : ruled.lists.programs) capacities.push_back(program.capacity);
  const RuleOracle oracle(ruled, capacities);
  for (Agent program = 0; program < std::ssize(capacities); ++program) {
    const int cap = ruled.rules[program].cap;
    if (oracle.SeatsFor(ruled.guaranteed, program) > capacities[program]) return false;
    if (cap != kNobody && oracle.LoadOf(ruled.guaranteed, cap) > ruled.cap_capacities[cap])
      return false;
  }
  return true;
}

// A third of the markets have shared caps.
template <typename Check>
void ForEachRuledCase(int seeds, Check check) {
  for (int seed = 0; seed < support::SeedCount(seeds) && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    RuledCase own = {std::mt19937(seed)};
    own.ruled = RandomRuledMarket(own.random, seed % 3 == 0);
    absl::StatusOr<Market> market = own.ruled.Build();
    ASSERT_EQ(market.ok(), GuaranteesFit(own.ruled)) << market.status();
    if (!market.ok()) continue;
    const Preparation preparation = seed % 2 == 0 ? Preparation::kAhead : Preparation::kAsNeeded;
    own.mechanism = MechanismFor(*std::move(market), preparation, own.work).value();
    check(own);
  }
}

bool HasCaps(const RuledCase& own) { return !own.ruled.cap_capacities.empty(); }

TEST(ExhaustiveRulesTest, TheAuditAgreesWithTheDefinitions) {
  ForEachRuledCase(600, [](RuledCase& own) {
    const Departures gone = RandomDepartures(own.random, own.ruled.lists, true);
    const RuleOracle oracle = own.Oracle(gone);
    const Round round(own.market(), gone);
    Departures roomy = gone;
    roomy.capacities = {{0, 4}, {1, 3}};
    for (const std::vector<Places>& all :
         {oracle.FeasibleMatchings(), own.Oracle(roomy).FeasibleMatchings()}) {
      for (int i = 0; i < 10; ++i) {
        const Places places = own.AnyOf(all);
        const Matching matching = MatchingOf(own.market(), places);
        const Audit audit(round, matching);
        EXPECT_EQ(audit.FindInstabilities().blocking_pairs.size(),
                  oracle.BlockingPairs(places, false));
        EXPECT_EQ(audit.IsStableUnderTieBreak(), oracle.BlockingPairs(places, true) == 0);
        for (Agent program = 0; program < std::ssize(own.ruled.rules); ++program) {
          EXPECT_EQ(audit.seats(program), oracle.SeatsToHold(places, program));
          EXPECT_EQ(audit.judged_extra_seats(program),
                    oracle.SeatsFor(places, program) - oracle.capacity(program));
        }
      }
    }
  });
}

TEST(ExhaustiveRulesTest, EveryGoalIsTheBestStableMatching) {
  int with_a_choice = 0;
  ForEachRuledCase(900, [&](RuledCase& own) {
    const RuleOracle oracle = own.Oracle();
    const std::vector<Places> stable = oracle.StableMatchings();
    if (stable.size() > 1) ++with_a_choice;
    EXPECT_EQ(own.Solve({.goal = Goal::kApplicantOptimal}), stable.front());
    if (own.mechanism->ObjectionsTo({.goal = Goal::kProgramOptimal}).empty()) {
      EXPECT_EQ(own.Solve({.goal = Goal::kProgramOptimal}), stable.back());
    } else {
      EXPECT_TRUE(HasCaps(own) && own.market().rules().Has(Rule::kMinimumSizes));
    }
    const bool has_all_goals = own.mechanism->ObjectionsTo({.goal = Goal::kLeastCost}).empty();
    ASSERT_EQ(has_all_goals, !HasCaps(own) || stable.size() == 1);
    if (!has_all_goals) return;
    const auto cost = [&](const Places& places) { return SocialCost(oracle.lists(), places); };
    EXPECT_EQ(own.Solve({.goal = Goal::kLeastCost}), Least(stable, cost));
    const auto largest_cost = [&](const Places& places) {
      Cost largest = 0;
      for (const Entry entry : MatchingOf(own.market(), places)) {
        if (entry == kUnplaced) continue;
        largest = std::max(
            {largest, own.market().applicants().cost[entry], own.market().ProgramCost(entry)});
      }
      return ToDouble(largest);
    };
    const Places minimax = own.Solve({.goal = Goal::kMinimax});
    EXPECT_THAT(stable, ::testing::Contains(minimax));
    EXPECT_EQ(largest_cost(minimax), largest_cost(Least(stable, largest_cost)));
  });
  EXPECT_GT(with_a_choice, support::SeedCount(75));
}

TEST(ExhaustiveRulesTest, TheRobustMatchingAndTheFrontierHaveTheLeastObjective) {
  ForEachRuledCase(400, [](RuledCase& own) {
    const Scenarios scenarios = RandomScenarios(own.random, own.ruled.lists);
    const RuleOracle oracle = own.Oracle();
    std::vector<std::pair<Scenario, Places>> optima;
    for (int64_t index = -1; index < scenarios.size(); ++index) {
      const Scenario scenario =
          index < 0 ? Scenario{scenarios.nobody_leaves()}
                    : Scenario{scenarios.probability(index), scenarios.Leavers(index)};
      optima.emplace_back(
          scenario,
          Least(own.Oracle(scenario.leavers).StableMatchings(), [&](const Places& places) {
            return SocialCost(oracle.lists(), places, scenario.leavers);
          }));
    }
    const std::vector<Places> stable = oracle.StableMatchings();
    for (const double nu : {1.0, 0.3, 0.0}) {
      const auto objective = [&](const Places& places) {
        double sum = 0;
        for (const auto& [scenario, ideal] : optima) {
          sum += scenario.probability * (nu * SocialCost(oracle.lists(), places, scenario.leavers) +
                                         (1 - nu) * oracle.Regret(places, ideal, scenario.leavers));
        }
        return sum;
      };
      const Places any = own.AnyOf(stable);
      const Appraisal appraisal = own.mechanism
                                      ->Appraise(Round(own.market()), MatchingOf(own.market(), any),
                                                 scenarios, nu, own.work)
                                      .value();
      EXPECT_NEAR(appraisal.score.At(nu), objective(any), 1e-7);
      ASSERT_EQ(appraisal.has_regret, !HasCaps(own));
      if (HasCaps(own)) return;
      const double least = objective(Least(stable, objective));
      const Places robust = own.Solve({.nu = nu}, scenarios);
      EXPECT_THAT(stable, ::testing::Contains(robust));
      EXPECT_NEAR(objective(robust), least, 1e-7);
      EXPECT_NEAR(
          own.mechanism->TraceFrontiers(scenarios, std::nullopt, own.work)->stable.ObjectiveAt(nu),
          least, 1e-7);
    }
  });
}

TEST(ExhaustiveRulesTest, StablePoliciesAreExact) {
  ForEachRuledCase(900, [](RuledCase& own) {
    const Places before =
        Draw(own.random, 0, 3) == 0 ? own.Overbooked() : own.AnyOf(own.Oracle().StableMatchings());
    const Departures gone = RandomDepartures(own.random, own.ruled.lists, true);
    const RuleOracle oracle = own.Oracle(gone);
    const std::vector<Places> stable = oracle.StableMatchings();
    const auto cost = [&](const Places& places) {
      return SocialCost(oracle.lists(), places, gone);
    };
    EXPECT_EQ(own.Repair({RepairPolicy::kReoptimize}, before, gone),
              HasCaps(own) ? stable.front() : Least(stable, cost));
    if (HasCaps(own)) return;
    EXPECT_EQ(own.Repair({RepairPolicy::kFewestMoves}, before, gone),
              Least(stable, [&](const Places& places) {
                return 1e6 * Moves(before, places, gone) + cost(places);
              }));
  });
}

// Nobody loses, no program or cap grows past its limit or its published size, and nobody waits for
// a seat that is free for her.
void ExpectWaitingListPromises(RuledCase& own, const Places& before, const Places& after,
                               const Departures& gone) {
  const RuleOracle oracle = own.Oracle(gone);
  const auto fits = [&](const Places& places, Agent program) {
    const int cap = own.ruled.rules[program].cap;
    return oracle.SeatsFor(places, program) == oracle.capacity(program) &&
           (cap == kNobody || oracle.LoadOf(places, cap) <= own.ruled.cap_capacities[cap]);
  };
  for (Agent applicant = 0; applicant < std::ssize(after); ++applicant) {
    if (gone.leavers().Include(Role::kApplicant, applicant)) continue;
    const bool is_displaced = gone.leavers().Include(Role::kProgram, before[applicant]);
    if (!is_displaced && after[applicant] != before[applicant]) {
      ASSERT_NE(after[applicant], kNobody);
      EXPECT_TRUE(oracle.Prefers(applicant, after[applicant], before[applicant], false));
    }
    for (const Agent program : oracle.lists().applicants[applicant].list) {
      if (!oracle.Accept(applicant, program) ||
          !oracle.Prefers(applicant, program, after[applicant], false))
        continue;
      Places moved = after;
      moved[applicant] = program;
      EXPECT_FALSE(fits(moved, program)) << "a" << applicant << " could be at p" << program;
    }
  }
  for (Agent program = 0; program < std::ssize(own.ruled.rules); ++program) {
    EXPECT_LE(oracle.SeatsToHold(after, program), oracle.SeatsToHold(before, program));
  }
  for (int cap = 0; cap < std::ssize(own.ruled.cap_capacities); ++cap) {
    EXPECT_LE(oracle.LoadOf(after, cap), own.ruled.cap_capacities[cap]);
  }
}

TEST(ExhaustiveRulesTest, TheWaitingListKeepsAStableMatchingStableOverTwoRounds) {
  ForEachRuledCase(1500, [](RuledCase& own) {
    const Places published =
        Draw(own.random, 0, 1) == 0 ? own.Overbooked() : own.AnyOf(own.Oracle().StableMatchings());
    const Departures first = {RandomDepartures(own.random, own.ruled.lists, false).applicants};
    const Departures both =
        Combine(first, {RandomDepartures(own.random, own.ruled.lists, false).applicants});
    for (const WaitingOrder order : kAllOrders) {
      Places before = published;
      for (const Departures& gone : {first, both}) {
        const Places after = own.Repair({RepairPolicy::kWaitingList, {}, order}, before, gone);
        ExpectWaitingListPromises(own, before, after, gone);
        EXPECT_EQ(own.Oracle(gone).BlockingPairs(after, false), 0);
        before = after;
      }
    }
  });
}

TEST(ExhaustiveRulesTest, TheWaitingListKeepsItsPromisesFromAnyMatching) {
  ForEachRuledCase(2000, [](RuledCase& own) {
    const Places before = own.AnyOf(own.Oracle().FeasibleMatchings());
    const Departures gone = RandomDepartures(own.random, own.ruled.lists, true);
    for (const WaitingOrder order : kAllOrders) {
      ExpectWaitingListPromises(
          own, before, own.Repair({RepairPolicy::kWaitingList, {}, order}, before, gone), gone);
    }
  });
}

TEST(ExhaustiveRulesTest, RiskIsTheMeanOfTheRepairs) {
  ForEachRuledCase(600, [](RuledCase& own) {
    const Places before =
        Draw(own.random, 0, 1) == 0 ? own.Overbooked() : own.AnyOf(own.Oracle().StableMatchings());
    const Scenarios scenarios = RandomScenarios(own.random, own.ruled.lists);
    const Round round(own.market());
    const Publication published(round, MatchingOf(own.market(), before));
    for (const RepairPolicy policy :
         {RepairPolicy::kWaitingList, RepairPolicy::kReoptimize, RepairPolicy::kFewestMoves}) {
      const RepairOptions options = {policy};
      if (!own.mechanism->ObjectionsTo(options, round).empty()) continue;
      double moves = 0;
      double extra_seats = 0;
      double empty_seats = 0;
      for (int64_t index = -1; index < scenarios.size(); ++index) {
        const Departures gone = index < 0 ? Departures() : scenarios.Leavers(index);
        const double probability =
            index < 0 ? scenarios.nobody_leaves() : scenarios.probability(index);
        const Places after = own.Repair(options, before, gone);
        const RuleOracle oracle = own.Oracle(gone);
        moves += probability * Moves(before, after, gone);
        extra_seats += probability * (oracle.SeatsToHold(after, 0) - oracle.capacity(0));
        empty_seats += probability * (oracle.SeatsToHold(after, 0) - std::ranges::count(after, 0));
      }
      const Risk risk =
          own.mechanism->AssessRisk(options, round, published, scenarios, own.work).value();
      EXPECT_NEAR(risk.expected_moves, moves, 1e-9);
      EXPECT_NEAR(risk.expected_extra_seats[0], extra_seats, 1e-9);
      EXPECT_NEAR(risk.expected_empty_seats[0], empty_seats, 1e-9);
    }
  });
}

struct Settled {
  std::vector<int32_t> capacities;
  Places places;
};

// One seat at a time, each time from a fresh match.
Settled RevertByDefinition(const RuledMarket& ruled, const std::vector<Agent>& closed) {
  const auto is_closed = [&](Agent program) { return std::ranges::count(closed, program) > 0; };
  Settled settled;
  for (const PlainAgent& program : ruled.lists.programs)
    settled.capacities.push_back(program.capacity);
  std::vector<int> given(ruled.rules.size());
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    const RuleOracle oracle(ruled, settled.capacities, {.programs = closed});
    settled.places = oracle.StableMatchings().front();
    for (Agent giver = 0; giver < std::ssize(given) && !has_changed; ++giver) {
      const PlainRules& rules = ruled.rules[giver];
      if (given[giver] == rules.reverts_at_most || is_closed(rules.reverts_to)) continue;
      const auto blocks =
          oracle.Choose(giver, oracle.capacity(giver), oracle.CohortOf(settled.places, giver));
      int64_t spare = settled.capacities[giver] - std::ranges::count(settled.places, giver);
      for (size_t i = 0; i < rules.reserves.size() && !is_closed(giver); ++i) {
        if (rules.reserves[i].exclusive) spare -= rules.reserves[i].seats - std::ssize(blocks[i]);
      }
      if (spare <= 0) continue;
      ++given[giver];
      --settled.capacities[giver];
      ++settled.capacities[rules.reverts_to];
      has_changed = true;
    }
  }
  for (const Agent program : closed) settled.capacities[program] = 0;
  return settled;
}

TEST(ExhaustiveRulesTest, NoOpenProgramIsShortAndNoClosedOneCouldOpen) {
  int closures = 0;
  int reversions = 0;
  ForEachRuledCase(1500, [&](RuledCase& own) {
    const RuledMarket& ruled = own.ruled;
    const std::vector<Agent>& closed = own.market().settlement().closed;
    closures += static_cast<int>(closed.size());
    reversions += static_cast<int>(own.market().settlement().reverted.size());
    const Round round(own.market());
    for (const Places& places : own.Oracle().StableMatchings()) {
      for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
        EXPECT_FALSE(LacksGuaranteedPlace(round, MatchingOf(own.market(), places), applicant));
      }
    }
    // A program may hold seats back for its guarantees.
    for (const Agent program : ruled.guaranteed) {
      if (program != kNobody && ruled.rules[program].reverts_to != kNobody) return;
    }
    const Settled settled = RevertByDefinition(ruled, closed);
    ASSERT_EQ(own.market().programs().capacity, settled.capacities);

    const auto short_programs = [&](const Places& places, const std::vector<Agent>& shut) {
      std::vector<Agent> found;
      for (Agent program = 0; program < std::ssize(ruled.rules); ++program) {
        if (std::ranges::count(shut, program) > 0) continue;
        if (std::ranges::count(places, program) < ruled.rules[program].min_size)
          found.push_back(program);
      }
      return found;
    };
    const std::vector<Agent> kept_open = short_programs(settled.places, closed);
    for (const Agent program : kept_open)
      EXPECT_THAT(ruled.guaranteed, ::testing::Contains(program));
    for (const Agent program : closed) {
      std::vector<Agent> others = closed;
      std::erase(others, program);
      EXPECT_FALSE(std::ranges::includes(
          kept_open, short_programs(RevertByDefinition(ruled, others).places, others)));
    }
  });
  EXPECT_GT(closures, support::SeedCount(75));
  EXPECT_GT(reversions, support::SeedCount(75));
}

}  // namespace
}  // namespace steadymatch::testing
