#include "steadymatch/core/season/risk.h"

#include <algorithm>
#include <random>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/tests/core/exhaustive.h"

namespace steadymatch::testing {
namespace {

double ChanceOfLeaving(const Scenarios& scenarios, Leaver leaver) {
  double chance = 0;
  for (int64_t i = 0; i < scenarios.size(); ++i) {
    const Departures gone = scenarios.Leavers(i);
    const auto& agents = leaver.role == Role::kApplicant ? gone.applicants : gone.programs;
    if (std::ranges::binary_search(agents, leaver.agent)) chance += scenarios.probability(i);
  }
  return chance;
}

TEST(Risk, AgreesWithRepairingEachScenarioByExhaustiveSearch) {
  int departures_with_moves = 0;
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 5);
    const Departures earlier = seed % 3 == 0 ? RandomDepartures(random, plain, true) : Departures();
    const Market market = plain.Build().After(earlier);
    const Scenarios scenarios = RandomScenarios(random, plain);
    const std::vector<Places> choices =
        seed % 4 == 0 ? AllMatchings(plain, earlier) : StableMatchings(plain, earlier);
    const Places& published = choices[random() % choices.size()];
    const auto repair = [&](const Departures& gone) {
      return Least(StableMatchings(plain, gone), [&](const Places& places) {
        return 1e6 * Moves(published, places, gone) + SocialCost(plain, places, gone);
      });
    };

    Risk expected{.move_probability = std::vector<double>(plain.applicants.size()),
                  .expected_empty_seats = std::vector<double>(plain.programs.size())};
    for (int64_t i = 0; i <= scenarios.size(); ++i) {
      const bool is_last = i == scenarios.size();
      const double probability = is_last ? scenarios.nobody_leaves() : scenarios.probability(i);
      const Departures gone = Combine(earlier, is_last ? Departures() : scenarios.Leavers(i));
      const Places repaired = repair(gone);
      expected.expected_moves += probability * Moves(published, repaired, gone);
      for (size_t applicant = 0; applicant < published.size(); ++applicant) {
        Places only_hers = published;
        only_hers[applicant] = repaired[applicant];
        expected.move_probability[applicant] += probability * Moves(published, only_hers, gone);
      }
      const Round round(market, gone);
      for (Agent program = 0; program < market.programs().size(); ++program) {
        expected.expected_empty_seats[program] +=
            probability *
            (round.capacity(Role::kProgram, program) - std::ranges::count(repaired, program));
      }
    }

    Work work(2);
    const Risk risk =
        AssessRisk(market, FindLattice(market), MatchingOf(market, published), scenarios, work)
            .value();
    const auto near = ::testing::DoubleNear(1e-9);
    EXPECT_NEAR(risk.expected_moves, expected.expected_moves, 1e-9);
    EXPECT_THAT(risk.move_probability, ::testing::Pointwise(near, expected.move_probability));
    EXPECT_THAT(risk.expected_empty_seats,
                ::testing::Pointwise(near, expected.expected_empty_seats));

    std::vector<::testing::Matcher<Risk::SoleDeparture>> sole_departures;
    for (const Role role : kRoles) {
      for (Agent agent = 0; agent < std::ssize(plain[role]); ++agent) {
        const double probability = ChanceOfLeaving(scenarios, {role, agent});
        // Whoever has left already, or has no seats, has nothing to give up.
        if (probability == 0 || market.side(role).capacity[agent] == 0) continue;
        const Departures gone =
            Combine(earlier, role == Role::kApplicant ? Departures{.applicants = {agent}}
                                                      : Departures{.programs = {agent}});
        const int moves = Moves(published, repair(gone), gone);
        sole_departures.push_back(::testing::FieldsAre(
            Leaver{role, agent}, ::testing::DoubleNear(probability, 1e-9), moves));
        departures_with_moves += moves > 0;
      }
    }
    EXPECT_THAT(risk.sole_departures, ::testing::UnorderedElementsAreArray(sole_departures));
  }
  EXPECT_GT(departures_with_moves, 150);
}

}  // namespace
}  // namespace steadymatch::testing
