// Local and bulk repair, with solving from scratch as the second opinion.

#include <algorithm>
#include <random>
#include <vector>

#include "gtest/gtest.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/core/robust/prepared_market.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/tests/core/plain_market.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::testing {
namespace {

// GoogleTest's assertions need a function that returns nothing.
auto Unfailing(auto check) {
  return [check](int64_t index, const Difference& difference) {
    check(index, difference);
    return absl::OkStatus();
  };
}

Scenarios EveryoneAlone(const Market& market) {
  const double share = 1.0 / (market.applicants().size() + market.programs().size());
  return Scenarios::Single({std::vector(market.applicants().size(), share),
                            std::vector(market.programs().size(), share)});
}

// Short random lists, as real markets have: most of the market is out of a departure's reach.
PlainMarket SparseMarket(std::mt19937& random) {
  PlainMarket market;
  market.programs.resize(Draw(random, 10, 40));
  const int most_seats = Draw(random, 1, 6);
  int seats = 0;
  for (PlainAgent& program : market.programs)
    seats += program.capacity = Draw(random, 1, most_seats);
  market.applicants.resize(seats + Draw(random, -2, 2));
  const size_t choices = Draw(random, 2, 7);
  for (Agent applicant = 0; applicant < std::ssize(market.applicants); ++applicant) {
    std::vector<Agent>& list = market.applicants[applicant].list;
    while (list.size() < choices) {
      const Agent program = Draw(random, 0, static_cast<int>(market.programs.size()) - 1);
      if (std::ranges::count(list, program) > 0) continue;
      list.push_back(program);
      // Later choices tend to like her better, which makes rotations.
      std::vector<Agent>& other = market.programs[program].list;
      const int lowest = static_cast<int>(other.size() * (choices + 1 - list.size()) / choices);
      other.insert(other.begin() + Draw(random, lowest / 2, lowest), applicant);
    }
  }
  for (const Role role : kRoles) {
    for (PlainAgent& agent : market[role]) {
      while (agent.costs.size() < agent.list.size()) agent.costs.push_back(++agent.unmatched_cost);
    }
  }
  return market;
}

// Everyone alone, then larger groups from one side and from both.
Scenarios VariedScenarios(const Market& market) {
  const Scenarios alone = EveryoneAlone(market);
  std::vector<Scenario> scenarios;
  scenarios.reserve(alone.size());
  for (int64_t i = 0; i < alone.size(); ++i) scenarios.push_back({1e-6, alone.Leavers(i)});
  for (const auto& [applicant_rate, program_rate] : {std::pair(0.2, 0.0), {0.0, 0.2}, {0.1, 0.1}}) {
    const Scenarios groups =
        Scenarios::Independent({std::vector(market.applicants().size(), applicant_rate),
                                std::vector(market.programs().size(), program_rate)},
                               4, alone.size());
    for (int64_t i = 0; i < groups.size(); ++i) scenarios.push_back({1e-6, groups.Leavers(i)});
  }
  return Scenarios::Joint(std::move(scenarios));
}

Scenarios ManyApplicants(const Market& market) {
  return Scenarios::Independent(
      {std::vector(market.applicants().size(), 0.15), std::vector(market.programs().size(), 0.0)},
      12, 1, /*spread=*/1);
}

void ExpectSameAsFromScratch(const PlainMarket& plain,
                             Scenarios (*scenarios_of)(const Market&) = VariedScenarios) {
  Work work(2);
  const PreparedMarket prepared = PreparedMarket::Create(plain.Build(), work).value();
  const Market& market = prepared.market();
  const Scenarios scenarios = scenarios_of(market);
  ASSERT_GT(scenarios.size(), 0);
  const std::vector<int> once_each(scenarios.size(), 1);

  std::vector<int> optima_seen(scenarios.size());
  const auto check_optimum = [&](int64_t index, const Difference& optimum) {
    ++optima_seen.at(index);
    const Departures gone = scenarios.Leavers(index);
    const Matching expected = LeastCost(market, FindLattice(market, gone), work).value();
    ASSERT_EQ(optimum.AppliedTo(prepared.baseline().matching()), expected) << index;

    const std::vector<Cost>& before = prepared.baseline().costs().programs;
    std::vector<Cost> seats = before;
    for (const auto& [begin, end, offset] : optimum.shifts) {
      std::copy(before.begin() + begin + offset, before.begin() + end + offset,
                seats.begin() + begin);
    }
    for (const auto& [begin, end, cost] : optimum.seat_costs) {
      std::fill(seats.begin() + begin, seats.begin() + end, cost);
    }
    for (const Agent program : gone.programs) {
      std::fill(seats.begin() + market.first_seat(program),
                seats.begin() + market.end_seat(program),
                market.programs().unmatched_cost[program]);
    }
    ASSERT_EQ(seats, CostsOf(market, expected).programs) << index;
  };
  ASSERT_TRUE(prepared.ForEachOptimum(scenarios, {}, work, Unfailing(check_optimum)).ok());
  EXPECT_EQ(optima_seen, once_each);

  const Matching& published = prepared.lattice().applicant_optimal;
  std::vector<int> repairs_seen(scenarios.size());
  const auto check_repair = [&](int64_t index, const Difference& repair) {
    ++repairs_seen.at(index);
    const Lattice lattice = FindLattice(market, scenarios.Leavers(index));
    ASSERT_EQ(repair.AppliedTo(published), FewestMoves(market, lattice, published, work).value())
        << index;
  };
  const FewestMovesGoal goal(market, prepared.lattice(), published);
  ScenarioSolver solver(goal, scenarios, work);
  ASSERT_TRUE(solver.ForEach(Unfailing(check_repair)).ok());
  EXPECT_EQ(repairs_seen, once_each);
}

TEST(ScenarioOptima, LocalRepairAgreesOnDenseMarkets) {
  for (int seed = 0; seed < support::SeedCount(500); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    ExpectSameAsFromScratch(RandomMarket(random, seed % 5 == 0 ? 30 : 10));
  }
}

TEST(ScenarioOptima, LocalRepairAgreesOnSparseMarkets) {
  for (int seed = 0; seed < support::SeedCount(300); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    ExpectSameAsFromScratch(SparseMarket(random));
  }
}

TEST(ScenarioOptima, BulkRepairAgrees) {
  for (int seed = 0; seed < support::SeedCount(400); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    ExpectSameAsFromScratch(seed % 2 == 0 ? SparseMarket(random) : RandomMarket(random, 30),
                            ManyApplicants);
  }
}

TEST(ScenarioOptima, LocalRepairAgreesOnExtremeMarkets) {
  ExpectSameAsFromScratch(IrvingLeather(16));
  ExpectSameAsFromScratch(Ring(100));
}

TEST(ScenarioOptima, NeitherBudgetNorThreadsChangeAResult) {
  const PlainMarket ring = Ring(300);
  const auto regret_with = [&](const Budget& budget, int threads, int64_t& kept) {
    Work work(threads);
    PreparedMarket prepared = PreparedMarket::Create(ring.Build(), work).value();
    EXPECT_TRUE(prepared.PrecomputeSingleLeavers(budget, work).ok());
    kept = prepared.precomputed_count();
    const Forecast forecast = Forecast::Create(prepared, EveryoneAlone(prepared.market()),
                                               RegretReference::kApplicantsFavourite, work)
                                  .value();
    EXPECT_EQ(prepared.computed_count(), 1 + 600);
    return forecast.ScoreOf(forecast.SolveStable(0.3, work).value(), work)->expected_regret();
  };
  int64_t kept = 0;
  const double expected = regret_with(Budget::For(ring.Build()), 1, kept);
  EXPECT_EQ(kept, 600);
  // An applicant's leaving empties one seat. A program's moves 299 pairs and leaves one unplaced.
  EXPECT_NEAR(expected, (1 + (2 * 299 + 4)) / 2.0, 1e-9);
  for (const Budget budget : {Budget{200'000, 1 << 30}, Budget{1 << 30, 30'000}}) {
    int64_t kept_by_one_thread = 0;
    EXPECT_EQ(regret_with(budget, 1, kept_by_one_thread), expected);
    EXPECT_EQ(regret_with(budget, 5, kept), expected);
    EXPECT_EQ(kept, kept_by_one_thread);
    EXPECT_GT(kept, 0);
    EXPECT_LT(kept, 600);
  }
}

TEST(ScenarioOptima, StopWhenCancelled) {
  Work work;
  PreparedMarket prepared = PreparedMarket::Create(Ring(100).Build(), work).value();
  Work cancelled(2, [] { return absl::CancelledError("stop"); });
  EXPECT_TRUE(absl::IsCancelled(
      prepared.PrecomputeSingleLeavers(Budget::For(prepared.market()), cancelled)));
  EXPECT_EQ(prepared.precomputed_count(), 0);
}

}  // namespace
}  // namespace steadymatch::testing
