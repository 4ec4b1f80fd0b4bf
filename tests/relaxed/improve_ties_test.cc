#include "steadymatch/core/relaxed/improve_ties.h"

#include <algorithm>
#include <limits>
#include <random>
#include <vector>

#include "gtest/gtest.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/tests/core/exhaustive.h"
#include "steadymatch/tests/core/plain_market.h"

namespace steadymatch::testing {
namespace {

constexpr double kUnlisted = std::numeric_limits<double>::infinity();

// Short lists with long ties, in which every listed pair is acceptable.
PlainMarket TiedMarket(std::mt19937& random, int max_applicants) {
  PlainMarket market = RandomMarket(random, max_applicants);
  for (const Role role : kRoles) {
    for (PlainAgent& agent : market[role]) {
      if (!agent.list.empty() && Draw(random, 0, 1) == 0) agent.list.pop_back();
      agent.costs.resize(agent.list.size());
      double cost = 1;
      for (double& own : agent.costs) own = cost += Draw(random, 0, 2) == 0 ? 1 : 0;
      agent.unmatched_cost = cost + 1;
    }
  }
  return market;
}

double CostFor(const PlainAgent& agent, Agent partner) {
  if (partner == kNobody) return agent.unmatched_cost;
  const auto found = std::ranges::find(agent.list, partner);
  return found == agent.list.end() ? kUnlisted : agent.costs[found - agent.list.begin()];
}

bool HasStrictlyBlockingPair(const PlainMarket& market, const Places& places) {
  for (Agent program = 0; program < std::ssize(market.programs); ++program) {
    const PlainAgent& chooser = market.programs[program];
    double worst = std::ranges::count(places, program) < chooser.capacity ? kUnlisted : 0;
    for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
      if (places[applicant] == program) worst = std::max(worst, CostFor(chooser, applicant));
    }
    for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
      const PlainAgent& wisher = market.applicants[applicant];
      if (CostFor(wisher, program) < CostFor(wisher, places[applicant]) &&
          CostFor(chooser, applicant) < worst) {
        return true;
      }
    }
  }
  return false;
}

bool NobodyWorseOff(const PlainMarket& market, const Places& before, const Places& after) {
  for (size_t index = 0; index < before.size(); ++index) {
    const PlainAgent& applicant = market.applicants[index];
    if (CostFor(applicant, after[index]) > CostFor(applicant, before[index])) return false;
  }
  return true;
}

Places PlainPlaces(const Market& market) { return PlacesOf(market, ApplicantOptimal(market)); }

Places ImprovedPlaces(const Market& market) {
  Work work;
  return PlainPlaces(ImproveTies(market, work).value());
}

TEST(ImproveTies, HarmsNoApplicantAndLetsNoPairBlock) {
  int improved = 0;
  for (int seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = TiedMarket(random, 10);
    const Places before = PlainPlaces(plain.Build());
    const Places after = ImprovedPlaces(plain.Build());
    EXPECT_TRUE(NobodyWorseOff(plain, before, after));
    EXPECT_FALSE(HasStrictlyBlockingPair(plain, after));
    EXPECT_EQ(ImprovedPlaces(plain.Build()), after);
    improved += NobodyWorseOff(plain, after, before) ? 0 : 1;
  }
  EXPECT_GT(improved, 200);
}

TEST(ImproveTies, LeavesNoGainThatHarmsNoApplicant) {
  int gains_that_block = 0;
  for (int seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = TiedMarket(random, 5);
    const Places found = ImprovedPlaces(plain.Build());
    for (const Places& other : AllMatchings(plain)) {
      if (!NobodyWorseOff(plain, found, other) || NobodyWorseOff(plain, other, found)) continue;
      EXPECT_TRUE(HasStrictlyBlockingPair(plain, other));
      ++gains_that_block;
    }
  }
  EXPECT_GT(gains_that_block, 20);
}

TEST(ImproveTies, UsesNoUnacceptablePair) {
  int placed_by_choosy_programs = 0;
  for (int seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 8);
    const Places after = ImprovedPlaces(plain.Build());
    ASSERT_EQ(after.size(), plain.applicants.size());
    EXPECT_TRUE(NobodyWorseOff(plain, PlainPlaces(plain.Build()), after));
    for (Agent applicant = 0; applicant < std::ssize(after); ++applicant) {
      if (after[applicant] == kNobody) continue;
      const PlainAgent& program = plain.programs[after[applicant]];
      EXPECT_LE(CostFor(program, applicant), program.unmatched_cost);
      placed_by_choosy_programs += program.costs.back() > program.unmatched_cost;
    }
  }
  EXPECT_GT(placed_by_choosy_programs, 20);
}

TEST(ImproveTies, MovesAnIndifferentApplicantToPlaceAnother) {
  PlainMarket plain;
  plain.applicants = {{{0, 1}, {1, 1}, 2}, {{0}, {1}, 2}};
  plain.programs = {{{0, 1}, {1, 2}, 3}, {{0}, {1}, 2}};
  EXPECT_EQ(PlainPlaces(plain.Build()), (Places{0, kNobody}));
  EXPECT_EQ(ImprovedPlaces(plain.Build()), (Places{1, 0}));
}

TEST(ImproveTies, LetsTheProgramsChooseBetweenEqualGains) {
  for (const Agent keener : {1, 2}) {
    // Applicant 0 makes way for applicant 1 by taking either of two programs.
    PlainMarket plain;
    plain.applicants = {{{0, 1, 2}, {1, 1, 1}, 2}, {{0}, {1}, 2}, {{3, 1, 2}, {1, 2, 2}, 3}};
    const PlainAgent reluctant{{2, 0}, {1, 2}, 3};
    plain.programs = {{{0, 1}, {1, 2}, 3}, reluctant, reluctant, {{2}, {1}, 2}};
    plain.programs[keener].list = {0, 2};
    EXPECT_EQ(ImprovedPlaces(plain.Build()), (Places{keener, 0, 3}));
  }
}

}  // namespace
}  // namespace steadymatch::testing
