#include "steadymatch/core/stable/best_stable.h"

#include <algorithm>
#include <random>

#include "gtest/gtest.h"
#include "steadymatch/core/round/changes.h"
#include "steadymatch/tests/core/exhaustive.h"

namespace steadymatch::testing {
namespace {

// Larger than any social cost of these markets.
constexpr double kFirstKey = 1e6;

TEST(BestStable, AgreesWithExhaustiveSearch) {
  Work work;
  int with_choice_and_moves = 0;
  for (int seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 6);
    const Market market = plain.Build();
    const Departures gone = seed % 2 == 0 ? RandomDepartures(random, plain, true) : Departures();
    const Lattice lattice = FindLattice(market, gone);
    const std::vector<Places> stable = StableMatchings(plain, gone);
    const auto cost = [&](const Places& places) { return SocialCost(plain, places, gone); };
    EXPECT_EQ(PlacesOf(market, LeastCost(market, lattice, work).value()), Least(stable, cost));

    const std::vector<Places> choices =
        seed % 3 == 0 ? AllMatchings(plain) : StableMatchings(plain);
    const Places& places = choices[random() % choices.size()];
    const Matching published = MatchingOf(market, places);
    const Matching repaired = FewestMoves(market, lattice, published, work).value();
    EXPECT_EQ(PlacesOf(market, repaired), Least(stable, [&](const Places& candidate) {
                return kFirstKey * Moves(places, candidate, gone) + cost(candidate);
              }));
    EXPECT_EQ(std::ranges::count(ChangesBetween(Round(market, gone), published, repaired),
                                 ChangeKind::kMoved, &Change::kind),
              Moves(places, PlacesOf(market, repaired), gone));
    with_choice_and_moves +=
        stable.size() > 1 && Moves(places, PlacesOf(market, repaired), gone) > 0;

    EXPECT_EQ(PlacesOf(market, Minimax(market, lattice, work).value()),
              Least(stable, [&](const Places& candidate) {
                Cost largest = 0;
                for (const Entry entry : MatchingOf(market, candidate)) {
                  if (entry == kUnplaced) continue;
                  largest = std::max(
                      {largest, market.applicants().cost[entry], market.ProgramCost(entry)});
                }
                return kFirstKey * ToDouble(largest) + cost(candidate);
              }));
  }
  EXPECT_GT(with_choice_and_moves, 20);
}

TEST(BestStable, FewestMovesHarmsNoApplicantWhenOnlyApplicantsLeave) {
  Work work;
  int with_moves = 0;
  for (int seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 30);
    const Market market = plain.Build();
    const Matching published = LeastCost(market, FindLattice(market), work).value();
    const Departures gone{.applicants = RandomDepartures(random, plain, false).applicants};
    const Matching repaired =
        FewestMoves(market, FindLattice(market, gone), published, work).value();
    int moves = 0;
    for (const Change& change : ChangesBetween(Round(market, gone), published, repaired)) {
      if (change.kind != ChangeKind::kMoved) continue;
      EXPECT_TRUE(change.to != kUnplaced && change.to < change.from) << seed;
      ++moves;
    }
    EXPECT_EQ(moves, Moves(PlacesOf(market, published), PlacesOf(market, repaired), gone)) << seed;
    with_moves += moves > 0;
  }
  EXPECT_GT(with_moves, 100);
}

TEST(BestStable, TellsApartSumsThatDoublesCannot) {
  // Swapping raises the applicants' squares by 2e-12 less than it lowers the programs'.
  PlainMarket plain = Ring(2);
  for (PlainAgent& applicant : plain.applicants)
    applicant = {applicant.list, {999'999, 999'999.000001}, kMaxCost};
  for (PlainAgent& program : plain.programs)
    program = {program.list, {999'999.000001, 999'999.000002}, kMaxCost};
  const Market market = plain.Build();
  Work work;
  EXPECT_EQ(PlacesOf(market, LeastCost(market, FindLattice(market), work).value()), (Places{1, 0}));
}

}  // namespace
}  // namespace steadymatch::testing
