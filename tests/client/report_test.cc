#include "steadymatch/client/report/report.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "steadymatch/client/report/findings.h"
#include "steadymatch/client/report/frontier_charts.h"
#include "steadymatch/client/report/phrases.h"

namespace steadymatch::report {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;

TEST(PhrasesTest, Numbers) {
  EXPECT_EQ(Count(-123'456), "-123,456");
  EXPECT_EQ(Count(1, "seat"), "1 seat");
  EXPECT_EQ(Count(2'000'000'000, "seat"), "2,000,000,000 seats");
  EXPECT_EQ(Figure(7527270.137), "7,527,270");
  EXPECT_EQ(Figure(1172.999671), "1,173");
  EXPECT_EQ(Figure(5.0 / 11), "0.4545");
  EXPECT_EQ(Figure(-1e-12), "0");
  EXPECT_EQ(Cost(5.1), "5.10");
  EXPECT_EQ(Roughly(0.004), "0.004");
}

TEST(PhrasesTest, APercentageIsNeverRoundedToAllOrNothing) {
  EXPECT_EQ(Percent(44'999, 45'000), ">99.9%");
  EXPECT_EQ(Percent(1, 45'000), "0.0022%");
  EXPECT_EQ(Percent(1e-9), "<0.0001%");
  EXPECT_EQ(Percent(3, 3), "100%");
  EXPECT_EQ(Percent(0, 0), "0%");
}

TEST(PhrasesTest, Ordinals) {
  EXPECT_THAT((std::vector{Ordinal(1), Ordinal(3), Ordinal(12), Ordinal(22), Ordinal(111)}),
              ElementsAre("1st", "3rd", "12th", "22nd", "111th"));
}

TEST(PhrasesTest, LaterChoicesShareARow) {
  v1::Statistics statistics;
  for (const int count : {5, 4, 3, 2}) statistics.add_choice_counts(count);
  statistics.set_unplaced_count(1);
  EXPECT_THAT(ChoiceRows(statistics, 2),
              ElementsAre(FieldsAre("1st choice", 5), FieldsAre("2nd or later", 9),
                          FieldsAre("unplaced", 1)));
}

v1::Matching MatchingOf(const std::vector<std::pair<std::string, std::string>>& pairs) {
  v1::Matching matching;
  for (const auto& [applicant, program] : pairs) {
    v1::Assignment* assignment = matching.add_assignments();
    assignment->set_applicant(applicant);
    assignment->set_program(program);
  }
  return matching;
}

TEST(FindingsTest, DifferencesIncludeThosePlacedInOneMatchingOnly) {
  EXPECT_EQ(CountDifferences(MatchingOf({{"same", "x"}, {"moved", "x"}, {"left", "y"}}),
                             MatchingOf({{"right", "y"}, {"moved", "z"}, {"same", "x"}})),
            3);
}

TEST(ReportTest, AFrontierOfThousandsStaysSmallAndNamesTheChosenMatching) {
  constexpr int kCount = 5000;
  Results results;
  for (int i = 0; i < kCount; ++i) {
    v1::FrontierSegment* segment = results.frontier.add_segments();
    segment->set_nu_min(1.0 * i / kCount);
    segment->set_nu_max((i + 1.0) / kCount);
    segment->set_expected_cost(kCount - i);
    segment->set_expected_regret(i);
  }
  results.robust.mutable_score()->set_expected_cost(kCount - 1234);
  results.robust.mutable_score()->set_expected_regret(1234);
  const auto names = NamedSegments(results);
  EXPECT_TRUE(names.contains(0) && names.contains(1234) && names.contains(kCount - 1));
  const std::string page = RenderReport(results);
  EXPECT_LT(page.size(), 40'000);
  EXPECT_THAT(page, testing::HasSubstr(names.at(1234) + " (robust)"));
}

TEST(ReportTest, ChartsOfNothingHaveFiniteCoordinates) {
  Results results;
  results.frontier.add_segments()->set_nu_max(1);
  const std::string trade_off = TradeOffChart(results);
  const std::string objective = ObjectiveChart(results);
  // The one matching lies where the axes meet, and its objective runs along the lower one.
  EXPECT_THAT(trade_off, testing::HasSubstr(R"(<polyline points="31.8,226.0 "/>)"));
  EXPECT_THAT(objective,
              testing::HasSubstr(R"(<polyline points="31.8,226.0 31.8,226.0 388.0,226.0 "/>)"));
  EXPECT_THAT(trade_off + objective, testing::Not(testing::ContainsRegex("nan|inf")));
}

}  // namespace
}  // namespace steadymatch::report
