// Couples against exhaustive search.

#include <algorithm>
#include <limits>
#include <map>
#include <memory>
#include <random>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/couples/match_couples.h"
#include "steadymatch/core/exact/narrowing.h"
#include "steadymatch/core/mechanism/mechanism.h"
#include "steadymatch/core/round/breaches.h"
#include "steadymatch/core/round/explanation.h"
#include "steadymatch/core/round/own_settlement.h"
#include "steadymatch/core/round/statistics.h"
#include "steadymatch/tests/rules/coupled_market.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::testing {
namespace {

using ::testing::Contains;
using ::testing::IsEmpty;

// Odd seeds have ties, and every other pair of seeds guarantees and a reversion.
struct CoupledCase {
  explicit CoupledCase(int seed)
      : random(seed),
        plain(RandomCoupledMarket(random, seed % 2 == 1, seed % 4 >= 2)),
        mechanism(MechanismFor(plain.Build(), Preparation::kAsNeeded, work).value()) {}

  const Market& market() const { return mechanism->market(); }
  const Match& settled() const { return *market().settlement().match; }
  CoupleOracle Oracle(const Departures& gone = {}) const {
    return {plain, market().programs().capacity, gone};
  }
  Places Repair(const RepairOptions& options, const Departures& gone) {
    const Publication published(Round(market()), settled().matching);
    return PlacesOf(market(),
                    mechanism->Repair(options, Round(market(), gone), published, work)->matching);
  }

  Work work;
  std::mt19937 random;
  const CoupledMarket plain;
  const std::unique_ptr<const Mechanism> mechanism;
};

TEST(CouplesTest, TheAuditAndTheExplanationFindEveryBlockingPair) {
  for (int seed = 0; seed < support::SeedCount(300); ++seed) {
    SCOPED_TRACE(seed);
    CoupledCase given(seed);
    const Departures gone = RandomDepartures(given.random, given.plain.lists, true);
    const CoupleOracle oracle = given.Oracle(gone);
    const Round round(given.market(), gone);
    const std::vector<Places> all = oracle.FeasibleMatchings();
    for (int draw = 0; draw < 10; ++draw) {
      const Places& places = all[Draw(given.random, 0, static_cast<int>(all.size()) - 1)];
      const Matching matching = MatchingOf(given.market(), places);
      const Audit audit(round, matching);
      const Instabilities found = audit.FindInstabilities();
      ASSERT_EQ(found.blocking_count(), oracle.BlockingPairs(places, false));
      ASSERT_EQ(audit.IsStableUnderTieBreak(), oracle.BlockingPairs(places, true) == 0);
      if (std::ranges::any_of(gone.applicants, [](Agent leaver) { return leaver < 2; })) continue;
      const auto blocks = [](const MissedPair& pair) {
        return pair.places[pair.places[0] ? 0 : 1]->reason == MissReason::kBlockingPair;
      };
      EXPECT_EQ(std::ranges::count_if(ExplainMissedPairs(audit, 0), blocks),
                std::ranges::count(found.blocking_couples, 0, &BlockingCouple::couple));
    }
  }
}

void ExpectTheBest(const CoupleOracle& oracle, const Places& places, const CoupleSearch& search) {
  const std::vector<Places> all = oracle.FeasibleMatchings();
  ASSERT_THAT(all, Contains(places));
  bool has_stable = false;
  int fewest = std::numeric_limits<int>::max();
  for (const Places& other : all) {
    has_stable |= oracle.BlockingPairs(other, true) == 0;
    if (oracle.KeepsGuarantees(other))
      fewest = std::min(fewest, oracle.BlockingPairs(other, false));
  }
  const int blocking = oracle.BlockingPairs(places, false);
  EXPECT_EQ(search.verdict, blocking == 0 ? CoupleVerdict::kStable : CoupleVerdict::kNoneExists);
  EXPECT_LE(blocking, has_stable ? 0 : fewest);
}

TEST(CouplesTest, EitherMethodFindsAStableMatchingOrTheFewestBlockingPairs) {
  std::map<std::pair<SearchMethod, CoupleVerdict>, int> outcomes;
  for (int seed = 0; seed < support::SeedCount(2000); ++seed) {
    SCOPED_TRACE(seed);
    CoupledCase given(seed);
    const CoupleSearch& search = *given.settled().search;
    const Places places = PlacesOf(given.market(), given.settled().matching);
    ExpectTheBest(given.Oracle(), places, search);
    EXPECT_TRUE(given.Oracle().KeepsGuarantees(places));
    ++outcomes[{search.method, search.verdict}];

    const Match exact = MatchCouples(Round(given.market()), given.work, UseHeuristic::kNo).value();
    EXPECT_EQ(exact.search->method, SearchMethod::kExact);
    ExpectTheBest(given.Oracle(), PlacesOf(given.market(), exact.matching), *exact.search);
  }
  EXPECT_GT((outcomes[{SearchMethod::kExact, CoupleVerdict::kStable}]), 0);
  EXPECT_GT((outcomes[{SearchMethod::kExact, CoupleVerdict::kNoneExists}]), 5);
}

TEST(CouplesTest, NarrowingKeepsEveryStableMatching) {
  for (int seed = 0; seed < support::SeedCount(1000); ++seed) {
    SCOPED_TRACE(seed);
    CoupledCase given(seed);
    const Round round(given.market());
    const Bidders bidders(round);
    const OptionSet possible =
        PossibleOptions(bidders, Stability::kUnderTieBreak, given.work).value();
    const CoupleOracle oracle = given.Oracle();
    for (const Places& places : oracle.FeasibleMatchings()) {
      if (oracle.BlockingPairs(places, true) > 0) continue;
      const Matching matching = MatchingOf(given.market(), places);
      for (Bidder bidder = 0; bidder < bidders.size(); ++bidder) {
        const auto is_held = [&](Bid bid) {
          const auto [applicant, hers] = bidders.programs().links[bid.entry];
          return matching[applicant] == hers;
        };
        const auto options = bidders.OptionsOf(bidder);
        const OptionId own = *std::ranges::find_if(options, [&](OptionId id) {
          const int64_t placed = (places[bidder] != kNobody) +
                                 (bidders.IsCouple(bidder) && places[bidder + 1] != kNobody);
          const std::span<const Bid> bids = bidders.option(id).bids();
          return id == bidders.no_place(bidder) ||
                 (std::ssize(bids) == placed && std::ranges::all_of(bids, is_held));
        });
        EXPECT_TRUE(possible[own]);
      }
    }
  }
}

TEST(CouplesTest, ReversionsEndWithNoSeatToPassOn) {
  int reverted = 0;
  for (int seed = 2; seed < support::SeedCount(1000); seed += 4) {
    SCOPED_TRACE(seed);
    const CoupledCase given(seed);
    const Round round(given.market());
    const Audit audit(round, given.settled().matching);
    const int seats = SeatsAt(given.market().settlement().reverted, 0);
    reverted += seats;
    if (given.market().rules().of(0).guarantee_count == 0 && seats < given.plain.reverting_seats) {
      EXPECT_EQ(audit.empty_seats(0), 0);
    }
    EXPECT_THAT(FindBreaches(audit, {}), IsEmpty());
    EXPECT_THAT(CapacitiesOfOwnSettlement(round, audit.matching(), {}, EmptyProgram::kIsOpen),
                IsEmpty());
  }
  EXPECT_GT(reverted, 5);
}

// Whether the chooser could move there now, by free seats alone.
bool HasSeatsFor(const CoupleOracle& oracle, const CoupleOracle::Chooser& chooser,
                 const Places& option, const Places& places, const std::vector<Agent>& settled) {
  std::map<Agent, int> needed;
  for (size_t i = 0; i < chooser.size(); ++i) {
    if (option[i] == places[chooser[i]]) continue;
    if (std::ranges::count(settled, chooser[i]) > 0) return false;
    if (option[i] != kNobody) ++needed[option[i]];
  }
  return !needed.empty() && std::ranges::all_of(needed, [&](const auto& seats) {
    return oracle.Room(places, seats.first) >= seats.second;
  });
}

TEST(CouplesTest, TheWaitingListMovesCouplesOnlyUpAndLeavesNoSeatThatCouldBeTaken) {
  int couples_moved = 0;
  for (int seed = 0; seed < support::SeedCount(3000); ++seed) {
    SCOPED_TRACE(seed);
    CoupledCase given(seed);
    Departures gone = RandomDepartures(given.random, given.plain.lists, true);
    Places before = PlacesOf(given.market(), given.settled().matching);
    for (Agent applicant = 0; applicant < std::ssize(before); ++applicant) {
      if (gone.leavers().Include(Role::kApplicant, applicant) ||
          gone.leavers().Include(Role::kProgram, before[applicant])) {
        before[applicant] = kNobody;
      } else if (Draw(given.random, 0, 9) == 0) {
        gone.settled.push_back(applicant);
      }
    }
    const CoupleOracle oracle = given.Oracle(gone);
    const Places after =
        given.Repair({RepairPolicy::kWaitingList, {}, static_cast<WaitingOrder>(seed % 3)}, gone);

    for (Agent program = 0; program < given.market().programs().size(); ++program) {
      EXPECT_GE(oracle.Room(after, program), std::min(oracle.Room(before, program), 0));
    }
    for (const Agent applicant : gone.settled) EXPECT_EQ(after[applicant], before[applicant]);
    for (const CoupleOracle::Chooser& chooser : oracle.choosers()) {
      const Places own(after.begin() + chooser.front(), after.begin() + chooser.back() + 1);
      if (!std::equal(own.begin(), own.end(), before.begin() + chooser.front())) {
        EXPECT_THAT(oracle.BetterOptions(chooser, before, false), Contains(own));
        couples_moved += chooser.size() == 2;
      }
      for (const Places& option : oracle.BetterOptions(chooser, after, false)) {
        EXPECT_FALSE(HasSeatsFor(oracle, chooser, option, after, gone.settled));
      }
    }
  }
  EXPECT_GT(couples_moved, 30);
}

TEST(CouplesTest, ReoptimizingRunsTheMatchAgainWithSurvivorsAsSingles) {
  for (int seed = 0; seed < support::SeedCount(1000); ++seed) {
    if (seed % 4 >= 2) continue;
    SCOPED_TRACE(seed);
    CoupledCase given(seed);
    const Departures gone = RandomDepartures(given.random, given.plain.lists, true);
    const Match match =
        given.mechanism->ApplicantOptimalIn(Round(given.market(), gone), given.work).value();
    ExpectTheBest(given.Oracle(gone), given.Repair({RepairPolicy::kReoptimize}, gone),
                  *match.search);
  }
}

TEST(CouplesTest, TheRiskAndTheCostAreMeansOverTheScenarios) {
  for (int seed = 0; seed < support::SeedCount(500); ++seed) {
    SCOPED_TRACE(seed);
    CoupledCase given(seed);
    const Market& market = given.market();
    const Scenarios scenarios = RandomScenarios(given.random, given.plain.lists);
    const RepairOptions options = {seed % 3 == 0 ? RepairPolicy::kReoptimize
                                                 : RepairPolicy::kWaitingList};
    const Places before = PlacesOf(market, given.settled().matching);
    double moves = 0;
    double cost = 0;
    for (int64_t i = 0; i <= scenarios.size(); ++i) {
      const Departures gone = i < scenarios.size() ? scenarios.Leavers(i) : Departures();
      const double probability =
          i < scenarios.size() ? scenarios.probability(i) : scenarios.nobody_leaves();
      moves += probability * Moves(before, given.Repair(options, gone), gone);
      Places left = before;
      for (const Agent applicant : gone.applicants) left[applicant] = kNobody;
      for (const Agent program : gone.programs) std::ranges::replace(left, program, kNobody);
      cost += probability *
              StatisticsOf(Audit(Round(market, gone), MatchingOf(market, left))).social_cost();
    }
    const Round round(market);
    const Publication published(round, given.settled().matching);
    EXPECT_NEAR(given.mechanism->AssessRisk(options, round, published, scenarios, given.work)
                    ->expected_moves,
                moves, 1e-9);
    EXPECT_NEAR(given.mechanism->Appraise(round, published.matching, scenarios, 1, given.work)
                    ->score.expected_cost(),
                cost, 1e-6);
  }
}

}  // namespace
}  // namespace steadymatch::testing
