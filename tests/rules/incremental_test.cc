// The structures that follow changes, against working everything out again after each change.

#include <algorithm>
#include <random>
#include <set>
#include <utility>
#include <vector>

#include "gtest/gtest.h"
#include "steadymatch/core/base/index_set.h"
#include "steadymatch/core/couples/rising_couples.h"
#include "steadymatch/core/round/block_round.h"
#include "steadymatch/core/stable/capped_acceptance.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/core/stable/live_settlement.h"
#include "steadymatch/core/stable/settlement.h"
#include "steadymatch/tests/core/plain_market.h"
#include "steadymatch/tests/rules/drawn_market.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::testing {
namespace {

TEST(IndexSet, FindsTheNeighboursThatAnOrderedSetDoes) {
  std::mt19937 random(1);
  for (const int bound : {1, 63, 64, 65, 4095, 4096, 300'000}) {
    IndexSet set(bound);
    std::set<int32_t> plain;
    for (int step = 0; step < 2000; ++step) {
      const int32_t index = Draw(random, 0, bound);
      const auto next = plain.lower_bound(index);
      ASSERT_EQ(set.FirstFrom(index), next == plain.end() ? IndexSet::kAfterAll : *next);
      ASSERT_EQ(set.LastBefore(index),
                next == plain.begin() ? IndexSet::kBeforeAll : *std::prev(next));
      ASSERT_EQ(set.empty(), plain.empty());
      if (next != plain.end() && Draw(random, 0, 1) == 0) {
        set.Erase(*next);
        plain.erase(next);
      } else if (index < bound) {
        set.Insert(index);
        plain.insert(index);
      }
      ASSERT_EQ(set.Contains(index), plain.contains(index));
    }
  }
}

// The match runs again until no seat passes on, as docs/rules.md has it. Returns the sizes.
std::vector<int32_t> RevertFromScratch(const Market& market, const Market& plain,
                                       Settlement& settlement) {
  const Rules& rules = market.rules();
  while (true) {
    Departures changes;
    for (const int32_t seats : CapacitiesAfter(settlement, rules)) {
      changes.capacities.emplace(changes.capacities.size(), seats);
    }
    const Round round(market, changes);
    const Matching matching =
        plain.blocks() == nullptr
            ? CappedAcceptance(round, Role::kApplicant)
            : MatchingOfPrograms(
                  plain,
                  DeferredAcceptance(RoundOfBlocks(plain, round), Role::kApplicant).ToMatching());
    const Audit audit(round, matching);
    const Settlement before = settlement;
    std::vector<int32_t> sizes;
    for (Agent program = 0; program < market.programs().size(); ++program) {
      sizes.push_back(audit.admitted(program));
      const ProgramRules& own = rules.of(program);
      if (!own.reversion || settlement.Closes(own.reversion->receiver)) continue;
      const int32_t empty = settlement.Closes(program)
                                ? own.stated_capacity
                                : SeatsAt(before.reverted, program) + audit.spare_seats(program);
      if (empty > 0) settlement.reverted[program] = std::min(empty, own.reversion->seats);
    }
    if (settlement == before) return sizes;
  }
}

// About as many seats as applicants, so that chains are long and cycles frequent.
MarketRecipe TightRecipe(std::mt19937& random) {
  const int programs = Draw(random, 2, 24);
  const int most_seats = Draw(random, 1, 6);
  return {.applicants = 1 + programs * (most_seats + 1) * Draw(random, 25, 60) / 100,
          .programs = programs,
          .most_seats = most_seats,
          .choices = Draw(random, 2, 6),
          .has_opposed_tastes = Draw(random, 0, 1) == 0,
          .has_ties = Draw(random, 0, 2) == 0,
          .minimum_percent = 80,
          .guarantee_percent = Draw(random, 0, 1) * 10};
}

void ExpectSizesAsFromScratch(std::mt19937& random, const Market& market) {
  const Market plain =
      market.rules().Has(Rule::kReserves) ? market.SplitIntoBlocks().value() : market;
  std::vector<int32_t> most_to_revert;
  for (const ProgramRules& rules : market.rules().programs) {
    most_to_revert.push_back(rules.reversion ? rules.reversion->seats : 0);
  }
  Work work;
  LiveSettlement live(market, plain, most_to_revert, work);
  ASSERT_TRUE(live.Start().ok());
  std::vector<int32_t> sizes(market.programs().size());
  std::set<Agent> closed;
  for (int step = 0; step < 20; ++step) {
    for (const Agent program : live.TakeChanged()) sizes[program] = live.SizeOf(program);
    Settlement expected = {.closed = {closed.begin(), closed.end()}};
    ASSERT_EQ(sizes, RevertFromScratch(market, plain, expected)) << "step " << step;
    ASSERT_EQ(live.ToSettlement().closed, expected.closed) << "step " << step;
    ASSERT_EQ(live.ToSettlement().reverted, expected.reverted) << "step " << step;

    Agent program = Draw(random, 0, market.programs().size() - 1);
    if (const auto next = closed.lower_bound(program);
        next != closed.end() && Draw(random, 0, 1) == 0) {
      program = *next;
    }
    if (closed.erase(program) == 0) closed.insert(program);
    ASSERT_TRUE(live.SetClosed(program, closed.contains(program)).ok());
  }
}

template <typename AddRules>
void ExpectSizesAsFromScratchWith(AddRules add_rules) {
  const int seeds = support::SeedCount(500);
  int tried = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    MarketRecipe recipe = TightRecipe(random);
    add_rules(random, recipe);
    const absl::StatusOr<Market> market = DrawMarket(random, recipe);
    if (!market.ok() || !market->AwaitsSettlement()) continue;
    ++tried;
    ASSERT_NO_FATAL_FAILURE(ExpectSizesAsFromScratch(random, *market));
  }
  EXPECT_GT(tried, seeds / 2);
}

TEST(LiveSettlement, FollowsClosuresUnderSharedCaps) {
  ExpectSizesAsFromScratchWith([](std::mt19937& random, MarketRecipe& recipe) {
    recipe.caps = Draw(random, 1, recipe.programs / 2);
  });
}

TEST(LiveSettlement, FollowsClosuresWithReversions) {
  ExpectSizesAsFromScratchWith([](std::mt19937& random, MarketRecipe& recipe) {
    recipe.reversion_percent = Draw(random, 0, 100);
  });
}

TEST(LiveSettlement, FollowsClosuresWithReservesAndReversions) {
  ExpectSizesAsFromScratchWith([](std::mt19937& random, MarketRecipe& recipe) {
    recipe.reversion_percent = Draw(random, 0, 100);
    recipe.reserve_percent = Draw(random, 10, 70);
  });
}

// The search of settlement.h, for a market without reserves or guarantees.
Settlement SettleFromScratch(const Market& market, int& reopened) {
  std::set<Agent> closed;
  Settlement settlement;
  const auto furthest_short = [&] {
    settlement = {.closed = {closed.begin(), closed.end()}};
    std::vector<int32_t> missing = RevertFromScratch(market, market, settlement);
    for (Agent program = 0; program < std::ssize(missing); ++program) {
      const int32_t minimum = closed.contains(program) ? 0 : market.rules().of(program).min_size;
      missing[program] = minimum - missing[program];
    }
    const auto most = std::ranges::max_element(missing);
    return *most > 0 ? static_cast<Agent>(most - missing.begin()) : kNobody;
  };
  for (Agent program = furthest_short(); program != kNobody; program = furthest_short()) {
    closed.insert(program);
  }
  for (std::set<Agent> before; closed != before;) {
    before = closed;
    for (const Agent program : before) {
      closed.erase(program);
      if (furthest_short() != kNobody) closed.insert(program);
    }
    reopened += static_cast<int>(before.size() - closed.size());
  }
  furthest_short();
  return settlement;
}

TEST(FindSettlement, ClosesAndReopensWhatASearchFromScratchDoes) {
  int reopened = 0;
  for (int seed = 0; seed < support::SeedCount(600); ++seed) {
    std::mt19937 random(seed);
    MarketRecipe recipe = TightRecipe(random);
    recipe.guarantee_percent = 0;
    if (seed % 3 == 1) recipe.caps = Draw(random, 1, recipe.programs / 2);
    if (seed % 3 == 2) recipe.reversion_percent = 50;
    const Market market = DrawMarket(random, recipe).value();
    if (!market.AwaitsSettlement()) continue;
    Work work;
    ASSERT_TRUE(FindSettlement(market, work).value() == SettleFromScratch(market, reopened))
        << seed;
  }
  EXPECT_GT(reopened, 0);
}

TEST(LiveSettlement, StopsWhenCancelled) {
  std::mt19937 random(1);
  const Market market =
      DrawMarket(
          random,
          {.applicants = 9, .programs = 4, .most_seats = 4, .choices = 2, .minimum_percent = 100})
          .value();
  Work work(1, [] { return absl::CancelledError(); });
  LiveSettlement live(market, market, std::vector<int32_t>(4), work);
  absl::Status status = live.Start();
  if (status.ok()) status = live.SetClosed(0, true);
  EXPECT_EQ(status.code(), absl::StatusCode::kCancelled);
}

// Bidders who take random options while there are seats, and couples who waive some.
class WanderingBidders {
 public:
  explicit WanderingBidders(const Bidders& bidders)
      : bidders_(bidders),
        seats_(bidders),
        is_waived_(bidders.option_count()),
        rising_(bidders, seats_, choices_, is_waived_) {
    for (Bidder bidder = 0; bidder < bidders.size(); ++bidder) {
      choices_.push_back(bidders.no_place(bidder));
    }
  }

  RisingCouples& rising() { return rising_; }

  void MoveOne(std::mt19937& random) {
    const Bidder bidder = Draw(random, 0, bidders_.size() - 1);
    const auto any_option = [&] {
      return Draw(random, bidders_.first_option(bidder), bidders_.no_place(bidder));
    };
    Choose(bidder, any_option());
    const auto is_overfull = [&](Bid bid) { return seats_.Surplus(bid.program).has_value(); };
    if (std::ranges::any_of(bidders_.option(choices_[bidder]).bids(), is_overfull)) {
      Choose(bidder, bidders_.no_place(bidder));
    }
    if (!bidders_.IsCouple(bidder)) return;
    is_waived_[any_option()].flip();
    taking_part_.insert(bidder);
    rising_.NoteChange(bidder);
  }

  Entry FirstWhoCanRise(Agent program, Entry end) const {
    for (Entry entry = bidders_.programs().begin[program]; entry < end; ++entry) {
      const Bidder bidder = bidders_.BidderAt(entry);
      if (!taking_part_.contains(bidder) || seats_.Holds({program, entry})) continue;
      for (OptionId id = bidders_.first_option(bidder); id < choices_[bidder]; ++id) {
        if (!is_waived_[id] && IsChosen(bidders_.option(id))) return entry;
      }
    }
    return end;
  }

 private:
  void Choose(Bidder bidder, OptionId id) {
    for (const Bid bid : bidders_.option(choices_[bidder]).bids()) seats_.Remove(bid);
    choices_[bidder] = id;
    for (const Bid bid : bidders_.option(id).bids()) seats_.Add(bid);
  }

  // By each program, from its cohort and the option's bids.
  bool IsChosen(const Option& option) const {
    return std::ranges::all_of(option.bids(), [&](Bid bid) {
      int32_t before = 0;
      for (Bid other = {bid.program, bidders_.programs().begin[bid.program]};
           other.entry < bid.entry; ++other.entry) {
        if (seats_.Holds(other) || other == option.storage[0]) ++before;
      }
      return before < bidders_.capacity(bid.program);
    });
  }

  const Bidders& bidders_;
  Seats seats_;
  Choices choices_;
  std::vector<bool> is_waived_;
  std::set<Bidder> taking_part_;
  RisingCouples rising_;
};

// With few programs it searches its trees, and with many it asks.
TEST(RisingCouples, FindsTheFirstThatAScanOfTheListDoes) {
  int found = 0;
  int not_found = 0;
  for (int seed = 0; seed < support::SeedCount(40); ++seed) {
    std::mt19937 random(seed);
    const int programs = seed % 4 == 0 ? 20 : Draw(random, 1, 5);
    const int couples = Draw(random, 15, 60);
    const Market market = DrawMarket(random, {.applicants = 2 * couples + 10,
                                              .programs = programs,
                                              .most_seats = 2 + couples / programs,
                                              .choices = 4,
                                              .couples = couples})
                              .value();
    const Round round(market, {.applicants = {Draw(random, 0, 2 * couples)}});
    const Bidders bidders(round);
    WanderingBidders wandering(bidders);
    for (int step = 0; step < 300; ++step) {
      for (int moves = Draw(random, 1, 3); moves > 0; --moves) wandering.MoveOne(random);
      const Agent program = Draw(random, 0, programs - 1);
      const Entry end =
          Draw(random, market.programs().begin[program], market.programs().acceptable_end[program]);
      const Entry expected = wandering.FirstWhoCanRise(program, end);
      ASSERT_EQ(wandering.rising().FirstAt(program, end), expected) << seed << ", step " << step;
      ++(expected < end ? found : not_found);
    }
  }
  EXPECT_GT(found, 100);
  EXPECT_GT(not_found, 100);
}

}  // namespace
}  // namespace steadymatch::testing
