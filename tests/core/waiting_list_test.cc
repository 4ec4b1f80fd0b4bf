#include <algorithm>
#include <limits>
#include <optional>
#include <random>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/mechanism/mechanism.h"
#include "steadymatch/core/waiting/waiting_list_repair.h"
#include "steadymatch/tests/core/exhaustive.h"
#include "steadymatch/tests/core/waiting_promises.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::testing {
namespace {

constexpr WaitingOrder kOrders[] = {WaitingOrder::kLottery, WaitingOrder::kReverseLottery,
                                    WaitingOrder::kFewestMoves};

Places DownTheWaitingLists(const Market& market, const Places& published, const Departures& gone,
                           WaitingOrder order) {
  const Round round(market, gone);
  const Publication publication(Round(market), MatchingOf(market, published));
  WaitingListRepair repair(round, publication, order);
  Work work;
  EXPECT_TRUE(repair.Run(gone, work).ok());
  return PlacesOf(market, repair.seating().matching());
}

template <typename Items>
auto AnyOf(std::mt19937& random, const Items& items) {
  return items[random() % std::size(items)];
}

TEST(WaitingList, KeepsItsPromisesFromAnyMatching) {
  int moves = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 5);
    const Places published =
        AnyOf(random, seed % 2 == 0 ? AllMatchings(plain) : StableMatchings(plain));
    Departures gone = RandomDepartures(random, plain, true);
    const Agent signer = Draw(random, 0, std::ssize(published) - 1);
    if (seed % 3 == 0 && !gone.leavers().Include(Role::kProgram, published[signer])) {
      gone = Combine(gone, {.settled = {signer}});
    }
    for (const WaitingOrder order : kOrders) {
      const Places repaired = DownTheWaitingLists(plain.Build(), published, gone, order);
      ASSERT_EQ(BrokenPromise(plain, published, gone, repaired), "");
      moves += Moves(published, repaired, gone);
    }
  }
  EXPECT_GT(moves, 500);
}

// Where several stable matchings have the fewest moves, they differ only among those who move
// anyway. The waiting list gives the programs' favourite of them, and that policy the cheapest.
TEST(WaitingList, WithoutTiesMovesThoseWhomTheFewestMovesPolicyDoes) {
  int unique_with_moves = 0;
  int with_a_choice = 0;
  const int markets = support::kIsSanitized ? 150 : 3000;
  for (int seed = 0; seed < markets; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    PlainMarket plain = RandomMarket(random, 6);
    for (const Role role : kRoles) {
      for (PlainAgent& agent : plain[role]) {
        for (size_t i = 0; i < agent.costs.size(); ++i) agent.costs[i] = 1.0 + i;
        agent.unmatched_cost = 10;
      }
    }
    const Market market = plain.Build();
    const Places published = AnyOf(random, StableMatchings(plain));
    const Departures gone = {.applicants = RandomDepartures(random, plain, false).applicants};
    std::vector<Places> fewest = StableMatchings(plain, gone);
    const int least =
        Moves(published,
              Least(fewest, [&](const Places& to) { return Moves(published, to, gone); }), gone);
    std::erase_if(fewest, [&](const Places& to) { return Moves(published, to, gone) > least; });

    ASSERT_EQ(DownTheWaitingLists(market, published, gone, AnyOf(random, kOrders)), fewest.back());
    unique_with_moves += fewest.size() == 1 && least > 0;
    with_a_choice += fewest.size() > 1;
  }
  EXPECT_GT(unique_with_moves, markets / 10);
  EXPECT_GE(with_a_choice, markets / 3000);
}

// Program 0 ranks applicants 1 to 3 level. Applicant 1 would free a seat that 4 wants, and 3 one
// that 5 wants; applicant 2 has no place.
TEST(WaitingList, EachOrderTakesItsOwnMemberOfATie) {
  PlainMarket plain;
  for (const std::vector<Agent>& list : {std::vector{0}, {0, 1}, {0}, {0, 2}, {1, 3}, {2, 4}}) {
    plain.applicants.push_back(
        {list, list.size() == 1 ? std::vector{1.0} : std::vector{1.0, 2.0}, 9});
  }
  plain.programs = {{{0, 1, 2, 3}, {1, 2, 2, 2}, 9},
                    {{1, 4}, {1, 2}, 9},
                    {{3, 5}, {1, 2}, 9},
                    {{4}, {1}, 9},
                    {{5}, {1}, 9}};
  const Market market = plain.Build();
  const Places published = {0, 1, kNobody, 2, 3, 4};
  const auto repaired = [&](WaitingOrder order) {
    return DownTheWaitingLists(market, published, {.applicants = {0}}, order);
  };
  EXPECT_EQ(repaired(WaitingOrder::kLottery), (Places{kNobody, 0, kNobody, 2, 1, 4}));
  EXPECT_EQ(repaired(WaitingOrder::kReverseLottery), (Places{kNobody, 1, kNobody, 0, 3, 2}));
  EXPECT_EQ(repaired(WaitingOrder::kFewestMoves), (Places{kNobody, 1, 0, 2, 3, 4}));

  const Publication publication(Round(market), MatchingOf(market, published));
  const auto list = [&](WaitingOrder order) {
    std::vector<std::pair<Agent, int32_t>> positions;
    for (const Waiter& waiter : WaitingListAt(market, publication, 0, order)) {
      positions.emplace_back(waiter.applicant, waiter.position);
    }
    return positions;
  };
  using ::testing::ElementsAre;
  using ::testing::Pair;
  EXPECT_THAT(list(WaitingOrder::kLottery), ElementsAre(Pair(1, 1), Pair(2, 2), Pair(3, 3)));
  EXPECT_THAT(list(WaitingOrder::kReverseLottery), ElementsAre(Pair(3, 1), Pair(2, 2), Pair(1, 3)));
  EXPECT_THAT(list(WaitingOrder::kFewestMoves), ElementsAre(Pair(1, 1), Pair(2, 1), Pair(3, 1)));
}

// Both who wait at program 0 are placed. Only the lottery's winner sets off a further move.
TEST(WaitingList, TheFewestMovesOrderLooksDownTheChain) {
  PlainMarket plain;
  plain.applicants = {{{0}, {1}, 9}, {{0, 1}, {1, 2}, 9}, {{0, 2}, {1, 2}, 9}, {{1, 3}, {1, 2}, 9}};
  plain.programs = {{{0, 1, 2}, {1, 2, 2}, 9}, {{1, 3}, {1, 2}, 9}, {{2}, {1}, 9}, {{3}, {1}, 9}};
  EXPECT_EQ(DownTheWaitingLists(plain.Build(), {0, 1, 2, 3}, {.applicants = {0}},
                                WaitingOrder::kFewestMoves),
            (Places{kNobody, 1, 0, 3}));
}

struct RiskCase {
  explicit RiskCase(int seed) : random(seed), plain(RandomMarket(random, 5)) {
    mechanism = MechanismFor(plain.Build(), Preparation::kAsNeeded, work).value();
    options.policy = static_cast<RepairPolicy>(seed % 4);
    if (options.policy == RepairPolicy::kWaitingList)
      options.waiting_order = AnyOf(random, kOrders);
    if (seed % 3 == 0) earlier = RandomDepartures(random, plain, false);
    places = AnyOf(random,
                   seed % 5 == 0 ? AllMatchings(plain, earlier) : StableMatchings(plain, earlier));
    // A cut that nobody has repaired leaves extra seats.
    if (seed % 7 < 3) earlier.capacities[0] = Draw(random, 0, 1);
    if (!RestoresStability(options.policy) && seed % 5 < 2)
      earlier = Combine(earlier, {.settled = {0}});
    scenarios = RandomScenarios(random, plain);
  }

  const Market& market() const { return mechanism->market(); }
  Round round() const { return Round(market(), earlier); }
  Publication published() const { return {round(), MatchingOf(market(), places)}; }

  // Visits each scenario with what a Rematch makes of it.
  template <typename Visit>
  void ForEachRepair(Visit visit) {
    for (int64_t i = 0; i <= scenarios.size(); ++i) {
      const bool all_stay = i == scenarios.size();
      const Round later(market(), Combine(earlier, all_stay ? Departures() : scenarios.Leavers(i)));
      visit(all_stay ? scenarios.nobody_leaves() : scenarios.probability(i), later,
            mechanism->Repair(options, later, published(), work).value().matching);
    }
  }

  Work work{2};
  std::mt19937 random;
  PlainMarket plain;
  std::unique_ptr<const Mechanism> mechanism;
  RepairOptions options;
  Departures earlier;
  Places places;
  Scenarios scenarios;
};

TEST(Risk, OfEveryPolicyIsTheMeanOfItsRepairs) {
  double all_moves = 0;
  double all_extra_seats = 0;
  for (int seed = 0; seed < 840; ++seed) {
    SCOPED_TRACE(seed);
    RiskCase given(seed);
    double moves = 0;
    std::vector<double> empty_seats(given.plain.programs.size());
    std::vector<double> extra_seats(given.plain.programs.size());
    given.ForEachRepair([&](double probability, const Round& later, const Matching& matching) {
      const Places repaired = PlacesOf(given.market(), matching);
      moves += probability * Moves(given.places, repaired, later.departures());
      for (Agent program = 0; program < std::ssize(empty_seats); ++program) {
        const int64_t room =
            later.capacity(Role::kProgram, program) - std::ranges::count(repaired, program);
        (room > 0 ? empty_seats : extra_seats)[program] += probability * std::abs(room);
      }
    });
    const Risk risk = given.mechanism
                          ->AssessRisk(given.options, given.round(), given.published(),
                                       given.scenarios, given.work)
                          .value();
    const auto near = ::testing::DoubleNear(1e-9);
    EXPECT_NEAR(risk.expected_moves, moves, 1e-9);
    EXPECT_THAT(risk.expected_empty_seats, ::testing::Pointwise(near, empty_seats));
    EXPECT_THAT(risk.expected_extra_seats, ::testing::Pointwise(near, extra_seats));
    all_moves += moves;
    for (const double seats : extra_seats) all_extra_seats += seats;
  }
  EXPECT_GT(all_moves, 100);
  EXPECT_GT(all_extra_seats, 20);
}

TEST(OfferChances, AreTheSharesOfTheRepairsInWhichSheStays) {
  int uncertain = 0;
  for (int seed = 3; seed < 2000; seed += 4) {
    SCOPED_TRACE(seed);
    RiskCase given(seed);
    const Agent applicant = std::ssize(given.places) - 1;
    if (given.round().HasLeft(Role::kApplicant, applicant)) continue;
    double stays = 0;
    OfferChances expected;
    given.ForEachRepair([&](double probability, const Round& later, const Matching& matching) {
      if (later.HasLeft(Role::kApplicant, applicant)) return;
      stays += probability;
      expected[{matching[applicant], kUnplaced}] += probability;
    });
    const std::optional<OfferChances> chances =
        given.mechanism
            ->OfferChancesOf(applicant, given.options.order(), given.round(), given.published(),
                             given.scenarios, given.work)
            .value();
    ASSERT_EQ(chances.has_value(), stays > 1e-9);
    if (!chances) continue;
    ASSERT_EQ(chances->size(), expected.size());
    for (const auto& [entry, chance] : expected)
      EXPECT_NEAR(chances->at(entry), chance / stays, 1e-9);
    uncertain += expected.size() > 1;
  }
  EXPECT_GT(uncertain, 40);
}

TEST(RelaxedRematch, IsTheBestThatLeavesTheSettledAlone) {
  int bound_by_settling = 0;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 5);
    Work work;
    const auto mechanism = MechanismFor(plain.Build(), Preparation::kAsNeeded, work).value();
    const Market& market = mechanism->market();
    const Places published = AnyOf(random, AllMatchings(plain));
    const Departures gone = Combine(
        {.applicants = RandomDepartures(random, plain, false).applicants}, {.settled = {0}});
    const auto cost = [&](const Places& places) {
      return SocialCost(plain, places, gone) + 0.25 * Moves(published, places, gone);
    };
    std::vector<Places> allowed = AllMatchings(plain, gone);
    const double unbound = cost(Least(allowed, cost));
    if (!gone.settled.empty()) {
      std::erase_if(allowed, [&](const Places& places) { return places[0] != published[0]; });
    }

    const Places repaired = PlacesOf(
        market, mechanism
                    ->Repair({RepairPolicy::kRelaxed, 0.25}, Round(market, gone),
                             Publication(Round(market), MatchingOf(market, published)), work)
                    .value()
                    .matching);
    EXPECT_THAT(allowed, ::testing::Contains(repaired));
    EXPECT_NEAR(cost(repaired), cost(Least(allowed, cost)), 1e-9);
    bound_by_settling += cost(repaired) > unbound + 1e-9;
  }
  EXPECT_GT(bound_by_settling, 50);
}

}  // namespace
}  // namespace steadymatch::testing
