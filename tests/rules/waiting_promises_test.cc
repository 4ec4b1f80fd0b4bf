// The waiting list under the rules: whole seasons, the cases that once went wrong, and the checker.

#include <algorithm>
#include <random>
#include <set>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/waiting/check/check_promises.h"
#include "steadymatch/core/waiting/waiting_list_repair.h"
#include "steadymatch/tests/core/plain_market.h"
#include "steadymatch/tests/rules/random_season.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::testing {
namespace {

constexpr Rule kEveryRule[] = {Rule::kReserves,   Rule::kGuarantees, Rule::kMinimumSizes,
                               Rule::kReversions, Rule::kSharedCaps, Rule::kCouples};

// Every set of rules that a market may have.
std::vector<std::set<Rule>> AllowedSetsOfRules() {
  std::vector<std::set<Rule>> allowed;
  for (int bits = 0; bits < 1 << std::size(kEveryRule); ++bits) {
    std::set<Rule> rules;
    for (size_t i = 0; i < std::size(kEveryRule); ++i) {
      if ((bits >> i & 1) != 0) rules.insert(kEveryRule[i]);
    }
    for (int seed = 0; seed < 20; ++seed) {
      std::mt19937 random(seed);
      if (!RandomMarketUnder(random, rules, {}, 20).ok()) continue;
      allowed.push_back(rules);
      break;
    }
  }
  return allowed;
}

struct SeasonCase {
  const Mechanism& mechanism;
  Start start;
  Happenings happenings;
  WaitingOrder order;
  std::mt19937& random;
};

// For each set of rules, the seeds go through all ties, starts and kinds of departure, and all
// orders.
template <typename Play>
void ForEachSeason(int seeds, Play play) {
  const std::vector<std::set<Rule>> sets = AllowedSetsOfRules();
  ASSERT_EQ(sets.size(), 24);
  for (size_t set = 0; set < sets.size(); ++set) {
    for (int seed = 0; seed < support::SeedCount(seeds) && !::testing::Test::HasFailure(); ++seed) {
      SCOPED_TRACE(::testing::Message() << "rules " << set << ", seed " << seed);
      std::mt19937 random(seed * sets.size() + set);
      const auto bit = [&](int position) { return (seed >> position & 1) != 0; };
      absl::StatusOr<Market> market =
          RandomMarketUnder(random, sets[set], {bit(0), bit(1)}, Draw(random, 8, 40));
      if (!market.ok()) continue;
      Work work;
      const auto mechanism = MechanismFor(*std::move(market), Preparation::kAsNeeded, work).value();
      play(SeasonCase{*mechanism,
                      static_cast<Start>(seed >> 2 & 3),
                      {bit(4), bit(5), bit(6)},
                      static_cast<WaitingOrder>(seed % 3),
                      random});
    }
  }
}

TEST(WaitingPromisesTest, HoldThroughSeasonsUnderEveryAllowedCombination) {
  int64_t moves = 0;
  ForEachSeason(2 * 3 * 128, [&](const SeasonCase& season) {
    const Market& market = season.mechanism.market();
    Matching matching = RandomPublication(season.random, season.mechanism, season.start);
    const bool stays_stable = season.start == Start::kStable &&
                              !market.rules().Has(Rule::kCouples) && !season.happenings.closures &&
                              !season.happenings.settling && !season.happenings.capacity_changes;
    Departures departures;
    for (int number = 0; number < 3; ++number) {
      const Round earlier(market, departures);
      departures = AfterRandomRound(season.random, earlier, matching, season.happenings);
      const Round round(market, departures);
      Work work;
      const absl::StatusOr<Matching> repaired =
          RepairByWaitingLists(round, Publication(earlier, matching), season.order, work);
      ASSERT_TRUE(repaired.ok()) << repaired.status();
      for (size_t i = 0; i < matching.size(); ++i)
        moves += (*repaired)[i] != matching[i] && (*repaired)[i] != kUnplaced;
      matching = *repaired;
      EXPECT_TRUE(Audit(round, matching).HasOnlyFeasiblePairs());
      if (stays_stable) {
        EXPECT_EQ(Audit(round, matching).FindInstabilities().blocking_count(), 0);
      }
    }
  });
  EXPECT_GT(moves, support::SeedCount(50'000));
}

// Simulations use one repair for all scenarios, and are not checked one by one.
TEST(WaitingPromisesTest, ARepairThatIsUsedAgainGivesWhatAFreshOneDoes) {
  ForEachSeason(3 * 64, [](const SeasonCase& season) {
    const Round first(season.mechanism.market());
    const Publication published(first,
                                RandomPublication(season.random, season.mechanism, season.start));
    WaitingListRepair used(first, published, season.order);
    for (int scenario = 0; scenario < 4; ++scenario) {
      const Round round(first.market(), AfterRandomRound(season.random, first, published.matching,
                                                         {.closures = season.happenings.closures}));
      Work work;
      ASSERT_TRUE(used.Run(round.departures(), work).ok());
      EXPECT_EQ(used.seating().matching(),
                RepairByWaitingLists(round, published, season.order, work).value());
    }
  });
}

// The last change of a repair nearly always empties a seat that must be, or fills one that someone
// waited for. The promises do not demand every refill of a reserve above capacity.
TEST(WaitingPromisesTest, TheCheckerRefusesARepairThatStopsShort) {
  int cut = 0;
  int refused = 0;
  ForEachSeason(128, [&](const SeasonCase& season) {
    const Round first(season.mechanism.market());
    const Publication published(first,
                                RandomPublication(season.random, season.mechanism, season.start));
    const Round round(first.market(), AfterRandomRound(season.random, first, published.matching,
                                                       season.happenings));
    WaitingListRepair repair(round, published, season.order);
    Work work;
    ASSERT_TRUE(repair.Run(round.departures(), work).ok());
    const std::span<const SeatChange> changes = repair.seating().changes();
    if (changes.empty()) return;
    ++cut;
    refused += absl::IsInternal(
        CheckWaitingListPromises(round, published, changes.first(changes.size() - 1)));
  });
  EXPECT_GT(cut, support::SeedCount(2000));
  EXPECT_GT(refused, cut * 99 / 100);
}

TEST(WaitingPromisesTest, TheCohortOfAReserveLineChoosesAsTheDefinitionDoes) {
  for (int seed = 0; seed < support::SeedCount(500); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Market market =
        RandomMarketUnder(random, {Rule::kReserves, Rule::kGuarantees}, {false, true}, 40).value();
    const Side& programs = market.programs();
    if (programs.begin[0] == programs.end(0)) continue;
    ReserveCohort cohort(market, 0);
    std::set<Entry> held;
    Choice choice(market);
    for (int step = 0; step < 60; ++step) {
      const Entry changed = Draw(random, programs.begin[0], programs.end(0) - 1);
      if (held.insert(changed).second) {
        cohort.Add(changed);
      } else {
        held.erase(changed);
        cohort.Remove(changed);
      }
      const std::vector<Entry> entries(held.begin(), held.end());
      const int32_t capacity = Draw(random, 0, 12);
      ASSERT_EQ(cohort.SeatsToChoose(capacity), choice.SeatsToChoose(0, capacity, entries));
      const std::span<const Choice::Pick> picks = choice.Make(0, capacity, entries);
      ASSERT_EQ(cohort.Choose(capacity), entries.size() - picks.size());
      for (const auto& [entry, block] : picks) ASSERT_EQ(cohort.SeatOf(entry).value().block, block);
    }
  }
}

TEST(WaitingPromisesTest, AMemberLineGivesWhomReadingTheWholeTieWould) {
  int admissions = 0;
  for (int seed = 0; seed < support::SeedCount(200); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Market market = RandomMarketUnder(random, {Rule::kReserves}, {false, true}, 400).value();
    const Side& applicants = market.applicants();
    const Round round(market);
    const Publication published(round, Matching(applicants.size(), kUnplaced));
    Seating seating(round, published);
    NextInLine next_in_line(seating, static_cast<WaitingOrder>(seed % 3));
    MemberLine line(seating, next_in_line, 0, 0);
    const auto is_member = [&](Entry entry) { return IsMember(market.claims(entry), 0); };
    while (const std::optional<Entry> first = line.First()) {
      ASSERT_EQ(line.Next(), next_in_line.Among(0, *first, is_member));
      // Someone near the front moves, to this program or another.
      const Entry end = market.programs().acceptable_end[0];
      const Entry hers = std::min(*first + Draw(random, 0, 30), end - 1);
      const Agent mover = market.programs().links[hers].partner;
      if (seating.now().wanted_end[mover] == applicants.begin[mover]) continue;
      const auto [program, entry] = applicants.links[seating.now().wanted_end[mover] - 1];
      if (seating.room(program) > 0 || market.rules().of(program).has_reserves()) {
        seating.Admit(program, entry);
        ++admissions;
      } else {
        seating.Settle(mover);
      }
      if (is_member(hers) && seating.Waits(hers)) line.Notice(hers);
    }
  }
  EXPECT_GT(admissions, support::SeedCount(10'000));
}

}  // namespace
}  // namespace steadymatch::testing
