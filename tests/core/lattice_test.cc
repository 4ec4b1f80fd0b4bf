#include "steadymatch/core/stable/lattice.h"

#include <algorithm>
#include <random>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/tests/core/exhaustive.h"

namespace steadymatch::testing {
namespace {

// Counts through the closed sets like a binary number whose last digit is the last rotation.
template <typename Visit>
void ForEachClosedSet(const Lattice& lattice, Visit visit) {
  std::vector<std::vector<Rotation>> earlier(lattice.rotations.size());
  for (const auto& [tail, head] : lattice.requirements) earlier[tail].push_back(head);
  std::vector<Membership> set(lattice.rotations.size(), Membership::kNever);
  const auto chosen = [&](Rotation rotation) { return set[rotation] == Membership::kAlways; };
  for (Rotation digit = 0; digit >= 0;) {
    visit(set);
    for (digit = lattice.rotations.size() - 1; digit >= 0; --digit) {
      const bool can_rise = !chosen(digit) && std::ranges::all_of(earlier[digit], chosen);
      set[digit] = can_rise ? Membership::kAlways : Membership::kNever;
      if (can_rise) break;
    }
  }
}

std::vector<Places> AllOf(const Market& market, const Lattice& lattice) {
  std::vector<Places> all;
  ForEachClosedSet(lattice, [&](const std::vector<Membership>& set) {
    all.push_back(PlacesOf(market, lattice.MatchingOf(set)));
  });
  return all;
}

TEST(Lattice, ClosedSetsAreExactlyTheStableMatchings) {
  int with_several = 0;
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 6);
    const Market market = plain.Build();
    const Departures gone = seed % 3 == 0 ? RandomDepartures(random, plain, true) : Departures();
    const std::vector<Places> stable = StableMatchings(plain, gone);
    with_several += stable.size() > 2;
    EXPECT_THAT(AllOf(market, FindLattice(market, gone)),
                ::testing::UnorderedElementsAreArray(stable));
    EXPECT_EQ(PlacesOf(market, DeferredAcceptance(market, Role::kApplicant, gone).ToMatching()),
              stable.front());
    EXPECT_EQ(PlacesOf(market, DeferredAcceptance(market, Role::kProgram, gone).ToMatching()),
              stable.back());
  }
  EXPECT_GT(with_several, 30);
}

// Skipped programs order rotations only in markets too large to search.
TEST(Lattice, EveryClosedSetOfALargerMarketIsStable) {
  int with_many = 0;
  for (int seed = 0; seed < 150; ++seed) {
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 16);
    const Market market = plain.Build();
    const std::vector<Places> all = AllOf(market, FindLattice(market));
    for (const Places& places : all) ASSERT_TRUE(IsStable(plain, places)) << seed;
    EXPECT_EQ(all.back(), PlacesOf(market, ProgramOptimal(market))) << seed;
    with_many += all.size() > 4;
  }
  EXPECT_GT(with_many, 25);
}

TEST(Lattice, IrvingAndLeathersFamilyHasThePublishedCounts) {
  for (const auto& [size, published] : {std::pair(2, 2), {4, 10}, {8, 268}, {16, 195'472}}) {
    const Lattice lattice = FindLattice(IrvingLeather(size).Build());
    EXPECT_EQ(lattice.rotations.size(), size * (size - 1) / 2);
    int count = 0;
    ForEachClosedSet(lattice, [&](const std::vector<Membership>&) { ++count; });
    EXPECT_EQ(count, published);
  }
}

TEST(Lattice, OneRotationMayHoldEveryone) {
  const Lattice lattice = FindLattice(Ring(50'000).Build());
  ASSERT_EQ(lattice.rotations.size(), 1);
  EXPECT_EQ(lattice.rotations[0].size(), 50'000U);
}

}  // namespace
}  // namespace steadymatch::testing
