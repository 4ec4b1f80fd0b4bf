#include "steadymatch/core/market/market.h"

#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "steadymatch/core/stable/deferred_acceptance.h"

namespace steadymatch::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(Market, ReportsEveryFaultWithItsPlace) {
  const double infinity = std::numeric_limits<double>::infinity();
  const MarketSpec spec{.applicants = {{"bo", {"north", "north", "nort"}},
                                       {"al", {"north", "south"}, {2, 1}, -1},
                                       {"bo"},
                                       {""}},
                        .programs = {{"north", {"al"}, {1, 2}},
                                     {"south", {"al", "bo"}, {std::nan(""), infinity}, {}, -2}},
                        .program_weight = -1};
  const absl::Status status = Market::Create(spec).status();
  ASSERT_TRUE(absl::IsInvalidArgument(status));
  const Faults faults = Faults::Of(status);
  std::vector<std::string> fields;
  for (const Fault& fault : faults.kept()) fields.push_back(fault.field);
  EXPECT_THAT(fields,
              ::testing::UnorderedElementsAre(
                  "applicants[0].preferences[1]", "applicants[0].preferences[2]",
                  "applicants[1].costs[1]", "applicants[1].unmatched_cost", "applicants[2].id",
                  "applicants[3].id", "programs[0].costs", "programs[1].costs[0]",
                  "programs[1].costs[1]", "programs[1].capacity", "program_weight"));
  EXPECT_THAT(std::string(status.message()),
              HasSubstr("applicant \"al\" has the cost 1 after 2, but costs must never decrease"));
}

TEST(Market, DefaultCostsCountOneSidedEntries) {
  const Market market = Market::Create({.applicants = {{"al", {"x", "y", "z"}}},
                                        .programs = {{"x"}, {"y", {"al"}}, {"z"}}})
                            .value();
  EXPECT_THAT(market.applicants().cost, ElementsAre(2 * kCostUnit));
  EXPECT_THAT(market.applicants().unmatched_cost, ElementsAre(4 * kCostUnit));
  EXPECT_THAT(market.programs().unmatched_cost, ElementsAre(kCostUnit, 2 * kCostUnit, kCostUnit));
  EXPECT_EQ(market.one_sided_count(), 2);
}

TEST(Market, NumbersAgentsInTheNaturalOrderOfTheirIds) {
  const Market market =
      Market::Create({.applicants = {{"a10"}, {"b"}, {"a2"}, {"a02"}, {"10"}, {"9"}}}).value();
  std::vector<std::string> ids;
  ids.reserve(6);
  for (Agent agent = 0; agent < 6; ++agent) ids.push_back(market.applicant_ids().id(agent));
  EXPECT_THAT(ids, ElementsAre("9", "10", "a2", "a02", "a10", "b"));
}

TEST(Market, TellsApartIdsOfEveryLength) {
  std::vector<std::string> ids;
  for (size_t length = 1; length < 20; ++length) {
    ids.emplace_back(length, '\0');
    for (size_t position = 0; position < length; ++position) {
      ids.emplace_back(length, '\0')[position] = '\xff';
    }
  }
  MarketSpec spec;
  for (const std::string& id : ids) spec.applicants.push_back({id});
  const Market market = Market::Create(spec).value();
  const Roster& roster = market.applicant_ids();
  for (const std::string& id : ids) EXPECT_EQ(roster.id(roster.Find(id).value()), id);
  EXPECT_FALSE(roster.Find("").has_value());
}

TEST(Market, AHugeCapacityAllocatesNothing) {
  const Market market =
      Market::Create({.applicants = {{"al", {"x"}}},
                      .programs = {{.id = "x", .preferences = {"al"}, .capacity = 2'000'000'000}}})
          .value();
  EXPECT_LT(market.MemoryBytes(), 4096U);
  EXPECT_THAT(ApplicantOptimal(market), ElementsAre(0));
  EXPECT_THAT(ProgramOptimal(market), ElementsAre(0));
}

TEST(Market, ScalesAfterOrderAndAcceptabilityAreSettled) {
  const Market market =
      Market::Create({.applicants = {{"al", {"x", "y", "z"}, {1, 1.000001, 3.000001}, 3}},
                      .programs = {{"x", {"al"}, {0}, 0}, {"y", {"al"}}, {"z", {"al"}}},
                      .cost_scale = CostScale::kRelative})
          .value();
  EXPECT_THAT(market.applicants().cost, ElementsAre(333'333, 333'334, 1'000'000));
  EXPECT_THAT(market.applicants().acceptable_end, ElementsAre(2));
  EXPECT_THAT(market.programs().cost, ElementsAre(0, 500'000, 500'000));
  EXPECT_THAT(market.programs().unmatched_cost, ElementsAre(0, kCostUnit, kCostUnit));
}

TEST(Market, RefusesWeightsThatCouldOverflowTheExactSums) {
  std::vector<std::string> ids;
  ids.reserve(20'000);
  MarketSpec spec{.programs = {{.id = "x", .unmatched_cost = kMaxCost}},
                  .program_weight = 999.999999};
  for (int i = 0; i < 20'000; ++i) {
    spec.applicants.push_back({ids.emplace_back(std::to_string(i)), {"x"}});
    spec.programs[0].preferences.emplace_back(ids.back());
  }
  EXPECT_THAT(std::string(Market::Create(spec).status().message()), HasSubstr("fewer decimals"));
  spec.program_weight = 999.9;
  EXPECT_TRUE(Market::Create(spec).ok());
}

}  // namespace
}  // namespace steadymatch::testing
