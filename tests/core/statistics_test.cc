#include "steadymatch/core/round/statistics.h"

#include <algorithm>
#include <random>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/round/explanation.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/tests/core/exhaustive.h"

namespace steadymatch::testing {
namespace {

// Whether the agent has room for `other` or would strictly gain, by costs alone.
bool Gains(const PlainAgent& agent, Agent other, const std::vector<Agent>& partners, int capacity) {
  const auto position = [&](Agent whom) {
    return std::ranges::find(agent.list, whom) - agent.list.begin();
  };
  if (position(other) == std::ssize(agent.list)) return false;
  const double cost = agent.costs[position(other)];
  return cost <= agent.unmatched_cost &&
         (std::ssize(partners) < capacity || std::ranges::any_of(partners, [&](Agent partner) {
            return cost < agent.costs[position(partner)];
          }));
}

TEST(Statistics, AgreeWithTheDefinitionsOnAnyMatching) {
  int with_blocking_pairs = 0;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 5);
    const Market market = plain.Build();
    const Departures gone = RandomDepartures(random, plain, true);
    const std::vector<Places> all = AllMatchings(plain, gone);
    const Places& places = all[random() % all.size()];
    const Matching matching = MatchingOf(market, places);
    const Round round(market, gone);
    const Audit audit(round, matching);
    EXPECT_DOUBLE_EQ(StatisticsOf(audit).social_cost(), SocialCost(plain, places, gone));

    for (const Places& other : {places, StableMatchings(plain, gone).back()}) {
      const Matching candidate = MatchingOf(market, other);
      EXPECT_EQ(IsFeasibleAndStableUnderTieBreak(round, candidate), IsStable(plain, other, gone));
    }

    std::vector<Entry> expected;
    for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
      for (const Agent program : plain.applicants[applicant].list) {
        std::vector<Agent> cohort;
        for (Agent other = 0; other < std::ssize(places); ++other) {
          if (places[other] == program) cohort.push_back(other);
        }
        const std::vector<Agent> own(places[applicant] == kNobody ? 0 : 1, places[applicant]);
        if (Gains(plain.applicants[applicant], program, own,
                  round.capacity(Role::kApplicant, applicant)) &&
            Gains(plain.programs[program], applicant, cohort,
                  round.capacity(Role::kProgram, program))) {
          expected.push_back(market.FindPair(applicant, program).value());
        }
      }
    }
    EXPECT_EQ(audit.FindInstabilities().blocking_pairs, expected);
    with_blocking_pairs += !expected.empty();
  }
  EXPECT_GT(with_blocking_pairs, 150);
}

TEST(Audit, FindsFeasibleExactlyTheMatchingsOfItsRound) {
  std::array<int, 2> verdicts = {};
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 4);
    const Market market = plain.Build();
    const Round round(market, RandomDepartures(random, plain, true));
    const std::vector<Places> feasible = AllMatchings(plain, round.departures());
    for (const Places& places : AllMatchings(plain, {})) {
      const bool expected = std::ranges::count(feasible, places) > 0;
      ASSERT_EQ(Audit(round, MatchingOf(market, places)).IsFeasible(), expected);
      ++verdicts[expected];
    }
  }
  EXPECT_THAT(verdicts, ::testing::Each(::testing::Gt(200)));
}

TEST(Audit, CountsATieOnlyUnderTheTieBreakAndAnUnacceptablePairAlways) {
  const Market market =
      Market::Create({.applicants = {{"al", {"p", "q"}, {1, 5}, 2}, {"bo", {"p"}}},
                      .programs = {{"p", {"al", "bo"}, {1, 1}}, {"q", {"al"}}},
                      .tie_break = TieBreak::kListedOrder})
          .value();
  const Round round(market);
  const Matching loser_admitted = MatchingOf(market, {kNobody, 0});
  EXPECT_TRUE(Audit(round, loser_admitted).FindInstabilities().stable());
  EXPECT_FALSE(Audit(round, loser_admitted).IsStableUnderTieBreak());

  const Matching unacceptable = MatchingOf(market, {1, 0});
  const Instabilities found = Audit(round, unacceptable).FindInstabilities();
  EXPECT_THAT(found.blocking_pairs, ::testing::IsEmpty());
  EXPECT_THAT(found.unacceptable_pairs, ::testing::ElementsAre(unacceptable[0]));
  EXPECT_FALSE(found.stable());
}

TEST(Round, TellsWhoHasLeftFromWhoHasNoSeats) {
  const Market market = Market::Create({.programs = {{"p"}, {"q"}, {"r"}}}).value();
  const Round round(market, {.programs = {0}, .capacities = {{0, 5}, {1, 0}, {2, 7}}});
  EXPECT_THAT(round.program_capacities(), ::testing::ElementsAre(0, 0, 7));
  EXPECT_TRUE(round.HasLeft(Role::kProgram, 0));
  EXPECT_FALSE(round.HasLeft(Role::kProgram, 1));
}

TEST(DebugChecks, AreOnWhereverASanitizerIs) {
#if defined(__has_feature) && defined(NDEBUG)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
  FAIL() << "this build defines NDEBUG";
#endif
#endif
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const Market market = Market::Create({.programs = {{"p"}, {"q"}}}).value();
  EXPECT_DEBUG_DEATH(Round(market, {.programs = {1, 0}}), "is_sorted");
}

TEST(Explanation, GivesEachReason) {
  const Market market =
      Market::Create({.applicants = {{"al",
                                      {"p1", "p2", "p3", "p4", "p5", "p6", "p7", "p8", "p9", "p10"},
                                      {1, 2, 3, 4, 5, 6, 7, 8, 8, 9}},
                                     {"bo", {"p5"}},
                                     {"cy", {"p6"}}},
                      .programs = {{"p1"},
                                   {"p2", {"al"}, {5}, 1},
                                   {"p3", {"al"}},
                                   {"p4", {"al"}, {}, {}, 0},
                                   {"p5", {"bo", "al"}},
                                   {"p6", {"cy", "al"}, {1, 1}},
                                   {"p7", {"al"}},
                                   {"p8", {"al"}},
                                   {"p9", {"al"}},
                                   {"p10", {"al"}}}})
          .value();
  std::vector<MissReason> reasons;
  const std::vector<MissedProgram> missed =
      ExplainMisses(Audit(Round(market, {.programs = {2}}), MatchingOf(market, {7, 4, 5})), 0);
  reasons.reserve(missed.size());
  for (const MissedProgram& program : missed) reasons.push_back(program.reason);
  ASSERT_THAT(reasons,
              ::testing::ElementsAre(MissReason::kNotListed, MissReason::kUnacceptable,
                                     MissReason::kProgramLeft, MissReason::kNoSeats,
                                     MissReason::kOutranked, MissReason::kLostTie,
                                     MissReason::kBlockingPair, MissReason::kEquallyLiked));
  EXPECT_EQ(missed[4].rank, 2);
  EXPECT_EQ(missed[4].cutoff_rank, 1);
}

// The other programs that she likes at least as well as her own: all of them if she has none.
std::vector<Agent> NoWorseThan(const PlainAgent& applicant, Agent own) {
  const size_t held = std::ranges::find(applicant.list, own) - applicant.list.begin();
  std::vector<Agent> programs;
  for (size_t i = 0; i < applicant.list.size(); ++i) {
    if (i < held || (i > held && applicant.costs[i] == applicant.costs[held])) {
      programs.push_back(applicant.list[i]);
    }
  }
  return programs;
}

TEST(Explanation, NeverBlamesAStableMatching) {
  int with_misses = 0;
  for (int seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    const PlainMarket plain = RandomMarket(random, 12);
    const Market market = plain.Build();
    const Matching matching = ProgramOptimal(market);
    const Places places = PlacesOf(market, matching);
    for (Agent applicant = 0; applicant < std::ssize(plain.applicants); ++applicant) {
      std::vector<Agent> programs;
      for (const MissedProgram& missed : ExplainMisses(Audit(Round(market), matching), applicant)) {
        EXPECT_NE(missed.reason, MissReason::kBlockingPair) << seed;
        programs.push_back(missed.program);
      }
      const std::vector<Agent> expected =
          NoWorseThan(plain.applicants[applicant], places.at(applicant));
      EXPECT_THAT(programs, ::testing::UnorderedElementsAreArray(expected)) << seed;
      with_misses += !programs.empty();
    }
  }
  EXPECT_GT(with_misses, 1000);
}

}  // namespace
}  // namespace steadymatch::testing
