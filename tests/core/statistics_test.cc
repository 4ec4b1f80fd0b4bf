#include "steadymatch/core/market/statistics.h"

#include <algorithm>
#include <random>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/market/explanation.h"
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
    const Occupancy occupancy(market, matching, gone);
    EXPECT_DOUBLE_EQ(StatisticsOf(market, matching, occupancy).social_cost(),
                     SocialCost(plain, places, gone));

    for (const Places& other : {places, StableMatchings(plain, gone).back()}) {
      const Matching candidate = MatchingOf(market, other);
      EXPECT_EQ(IsStable(market, candidate, Occupancy(market, candidate, gone)),
                IsStable(plain, other, gone));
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
                  occupancy.capacities.applicants[applicant]) &&
            Gains(plain.programs[program], applicant, cohort,
                  occupancy.capacities.programs[program])) {
          expected.push_back(market.FindPair(applicant, program).value());
        }
      }
    }
    EXPECT_EQ(BlockingPairs(market, matching, occupancy), expected);
    with_blocking_pairs += !expected.empty();
  }
  EXPECT_GT(with_blocking_pairs, 150);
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
      ExplainMisses(market, MatchingOf(market, {7, 4, 5}), {.programs = {2}}, 0);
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
      for (const MissedProgram& missed : ExplainMisses(market, matching, {}, applicant)) {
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
