#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/tests/core/plain_market.h"

namespace steadymatch::testing {
namespace {

using Ids = std::vector<std::string>;

MarketSpec EveryoneTied(TieBreak tie_break, uint64_t seed) {
  MarketSpec spec{.tie_break = tie_break, .lottery_seed = seed};
  for (const char* id : {"eve", "ann", "dan", "bob", "cat"}) {
    spec.applicants.push_back({id, {"north", "south"}, {1, 1}});
  }
  for (const char* id : {"north", "south"}) {
    spec.programs.push_back({id, {"eve", "ann", "dan", "bob", "cat"}, {1, 1, 1, 1, 1}});
  }
  return spec;
}

std::vector<Ids> StrictLists(const Market& market, Role role) {
  const Side& side = market.side(role);
  std::vector<Ids> lists(side.size());
  for (Agent agent = 0; agent < side.size(); ++agent) {
    for (Entry entry = side.begin[agent]; entry < side.end(agent); ++entry) {
      const auto [partner, mirror] = side.links[entry];
      EXPECT_EQ(market.side(Opposite(role)).links[mirror].mirror, entry);
      lists[agent].push_back(market.ids(Opposite(role)).id(partner));
    }
  }
  return lists;
}

// The expected orders come from sha256sum, run as docs/model.md says.
TEST(Ties, LotteriesCanBeAudited) {
  const auto lists = [](TieBreak tie_break) {
    return StrictLists(Market::Create(EveryoneTied(tie_break, 7)).value(), Role::kProgram);
  };
  const Ids single = {"cat", "bob", "dan", "ann", "eve"};
  EXPECT_THAT(lists(TieBreak::kSingleLottery), ::testing::ElementsAre(single, single));
  EXPECT_THAT(lists(TieBreak::kMultipleLottery),
              ::testing::ElementsAre(Ids{"bob", "dan", "ann", "eve", "cat"},
                                     Ids{"eve", "cat", "bob", "ann", "dan"}));
  EXPECT_EQ(lists(TieBreak::kListedOrder)[0], (Ids{"eve", "ann", "dan", "bob", "cat"}));
}

TEST(Ties, LotteriesIgnoreTheOrderOfTheInput) {
  for (const TieBreak tie_break : {TieBreak::kSingleLottery, TieBreak::kMultipleLottery}) {
    MarketSpec spec = EveryoneTied(tie_break, 3);
    const Market original = Market::Create(spec).value();
    ASSERT_THAT(StrictLists(original, Role::kApplicant),
                ::testing::ElementsAreArray(std::vector(5, ::testing::SizeIs(2))));
    ASSERT_THAT(StrictLists(original, Role::kProgram),
                ::testing::ElementsAre(::testing::SizeIs(5), ::testing::SizeIs(5)));
    std::ranges::reverse(spec.applicants);
    std::ranges::reverse(spec.programs);
    for (AgentSpec& program : spec.programs) std::ranges::reverse(program.preferences);
    const Market shuffled = Market::Create(spec).value();
    for (const Role role : kRoles)
      EXPECT_EQ(StrictLists(shuffled, role), StrictLists(original, role));
  }
}

TEST(Ties, AStoredOrderOverridesTheLottery) {
  const Market stored = Market::Create(EveryoneTied(TieBreak::kMultipleLottery, 1)).value();
  const Market other = Market::Create(EveryoneTied(TieBreak::kSingleLottery, 2)).value();
  ASSERT_NE(StrictLists(other, Role::kProgram), StrictLists(stored, Role::kProgram));
  const Market restored = other.WithStrictOrder(stored.strict_order()).value();
  for (const Role role : kRoles) EXPECT_EQ(StrictLists(restored, role), StrictLists(stored, role));
}

TEST(Ties, AStoredOrderThatDoesNotFitIsDataLoss) {
  const Market market = Market::Create(EveryoneTied(TieBreak::kSingleLottery, 1)).value();
  std::vector<StrictOrder> damaged(4, market.strict_order());
  damaged[0].programs.pop_back();
  damaged[1].programs.push_back(0);
  damaged[2].programs[0] = 5;
  damaged[3].programs[6] = damaged[3].programs[5];
  for (const StrictOrder& order : damaged) {
    EXPECT_TRUE(absl::IsDataLoss(market.WithStrictOrder(order).status()));
  }
}

TEST(Ties, AnyOrderSurvivesStoring) {
  BySide<int> with_new_order = {0, 0};
  for (int seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    const Market market = RandomMarket(random, 8).Build();
    const Market reordered = market.WithTiesFavouring(ProgramOptimal(market));
    const Market restored = market.WithStrictOrder(reordered.strict_order()).value();
    for (const Role role : kRoles) {
      EXPECT_EQ(StrictLists(restored, role), StrictLists(reordered, role)) << seed;
      with_new_order[role] += StrictLists(reordered, role) != StrictLists(market, role);
    }
  }
  EXPECT_GT(with_new_order.applicants, 30);
  EXPECT_GT(with_new_order.programs, 15);
}

}  // namespace
}  // namespace steadymatch::testing
