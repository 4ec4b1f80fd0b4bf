// The most placed against exhaustive search, and its two exact searches against each other.

#include "steadymatch/core/most_placed/most_placed.h"

#include <algorithm>
#include <array>
#include <random>
#include <vector>

#include "gtest/gtest.h"
#include "steadymatch/client/generate/generate.h"
#include "steadymatch/core/relaxed/improve_ties.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/server/engine/read/read.h"
#include "steadymatch/tests/rules/coupled_market.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::testing {
namespace {

constexpr std::array kSearches = {MostPlacedSearch::kAll, MostPlacedSearch::kOnlyCutoffs,
                                  MostPlacedSearch::kOnlyFormula};

int64_t PlacedIn(const Market& market) {
  return market.applicants().size() - std::ranges::count(ApplicantOptimal(market), kUnplaced);
}

// Short lists, few seats and long ties, so that the tie-break often places too few.
CoupledMarket RandomTiedMarket(std::mt19937& random, bool applicants_have_ties) {
  const int applicants = Draw(random, 4, 7);
  const int programs = Draw(random, 3, 5);
  CoupledMarket market = {.guaranteed = std::vector(applicants, kNobody)};
  const auto fill = [&](PlainAgent& agent, int others, int length, bool with_ties) {
    while (std::ssize(agent.list) < length) {
      const Agent other = Draw(random, 0, others - 1);
      if (std::ranges::count(agent.list, other) > 0) continue;
      const bool is_tied = !agent.list.empty() && with_ties && Draw(random, 0, 2) > 0;
      agent.list.push_back(other);
      agent.costs.push_back(agent.unmatched_cost += is_tied ? 0 : 1);
    }
    agent.unmatched_cost += 1;
  };
  for (int i = 0; i < applicants; ++i) {
    fill(market.lists.applicants.emplace_back(), programs, Draw(random, 1, 3),
         applicants_have_ties);
  }
  for (int i = 0; i < programs; ++i) {
    fill(market.lists.programs.emplace_back(), applicants, applicants, true);
    market.lists.programs.back().capacity = (Draw(random, 0, 15) + 9) / 10;
  }
  if (market.lists.programs[0].capacity > 0 && Draw(random, 0, 3) == 0) market.guaranteed[0] = 0;
  return market;
}

TEST(MostPlacedTest, EachSearchPlacesAsManyAsAnyMatchingWithoutABlockingPair) {
  int gains = 0;
  for (int seed = 0; seed < support::SeedCount(1500); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    CoupledMarket plain = RandomTiedMarket(random, seed % 2 == 1);
    const Market market = plain.Build();
    const CoupleOracle oracle(plain, market.programs().capacity);
    int64_t most = 0;
    for (const Places& places : oracle.FeasibleMatchings()) {
      const int64_t placed = std::ssize(places) - std::ranges::count(places, kNobody);
      if (placed > most && oracle.BlockingPairs(places, false) == 0) most = placed;
    }
    gains += most > PlacedIn(market);

    Work work;
    for (const MostPlacedSearch search : kSearches) {
      const MostPlaced found = PlaceMost(market, work, search).value();
      EXPECT_EQ(found.lottery_placed, PlacedIn(market));
      EXPECT_EQ(found.placed, most);
      EXPECT_EQ(found.upper_bound, most);
      EXPECT_EQ(PlacedIn(found.market), most);
      EXPECT_EQ(oracle.BlockingPairs(PlacesOf(found.market, ApplicantOptimal(found.market)), false),
                0);
    }

    plain.search_effort = 0;
    const MostPlaced unsearched = PlaceMost(plain.Build(), work).value();
    EXPECT_EQ(unsearched.steps, 0);
    EXPECT_GE(unsearched.upper_bound, most);
    EXPECT_GE(unsearched.placed, PlacedIn(ImproveTies(market, work).value()));
  }
  EXPECT_GT(gains, 20);
}

Market TiedCity(int seed, double effort) {
  v1::Market market = generate::Generate({.shape = generate::Shape::kCity,
                                          .seed = static_cast<uint64_t>(seed),
                                          .applicants = 60,
                                          .programs = 15,
                                          .seats = 60,
                                          .choices = 3,
                                          .priority_classes = 2 + seed % 3})
                          .value();
  market.set_search_effort(effort);
  Work work;
  return server::ReadMarket(server::WireMarket::Of(market).value(), work)->market;
}

TEST(MostPlacedTest, TheSearchesAgreeBeyondExhaustiveSearchAndTheirBoundsHoldWhenCutShort) {
  int cut_short = 0;
  for (int seed = 0; seed < support::SeedCount(100); ++seed) {
    SCOPED_TRACE(seed);
    Work work;
    const Market market = TiedCity(seed, 1);
    const MostPlaced by_formula = PlaceMost(market, work, MostPlacedSearch::kOnlyFormula).value();
    // Rarely, its effort runs out.
    if (by_formula.placed < by_formula.upper_bound) continue;
    const int32_t most = by_formula.placed;
    for (const MostPlacedSearch search : {MostPlacedSearch::kAll, MostPlacedSearch::kOnlyCutoffs}) {
      const MostPlaced found = PlaceMost(market, work, search).value();
      EXPECT_EQ(found.placed, most);
      EXPECT_EQ(found.upper_bound, most);
      EXPECT_EQ(PlacedIn(found.market), most);
    }
    const MostPlaced hurried =
        PlaceMost(TiedCity(seed, 5e-6), work, MostPlacedSearch::kOnlyCutoffs).value();
    EXPECT_EQ(PlacedIn(hurried.market), hurried.placed);
    EXPECT_GE(hurried.upper_bound, most);
    cut_short += hurried.placed < hurried.upper_bound;
  }
  EXPECT_GT(cut_short, 2);
}

// Neither search would end on this market for minutes.
TEST(MostPlacedTest, TheSearchesStopWhenCancelledOrShortOfMemory) {
  v1::Market hard = generate::Generate({.shape = generate::Shape::kCity,
                                        .seed = 3,
                                        .applicants = 760,
                                        .programs = 53,
                                        .seats = 775,
                                        .choices = 5,
                                        .priority_classes = 3})
                        .value();
  hard.set_search_effort(kMaxSearchEffort);
  Work work;
  const Market market = server::ReadMarket(server::WireMarket::Of(hard).value(), work)->market;
  for (const MostPlacedSearch search :
       {MostPlacedSearch::kOnlyCutoffs, MostPlacedSearch::kOnlyFormula}) {
    int polls = 0;
    Work cancelled(1, [&] { return ++polls < 200 ? absl::OkStatus() : absl::CancelledError(); });
    EXPECT_TRUE(absl::IsCancelled(PlaceMost(market, cancelled, search).status()));
    Work cramped(1, nullptr, {.bytes = 100});
    EXPECT_TRUE(absl::IsInvalidArgument(PlaceMost(market, cramped, search).status()));
  }
}

}  // namespace
}  // namespace steadymatch::testing
