#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <set>
#include <string>

#include "google/protobuf/text_format.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/client/formats/results/respell.h"
#include "steadymatch/tests/formats/forms.h"
#include "steadymatch/tests/formats/import_support.h"

namespace steadymatch::formats {
namespace {

using ::testing::HasSubstr;

v1::Matching RematchResult() {
  v1::Matching matching;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(
      R"pb(
        assignments { applicant: "=SUM(A1)" program: "north" }
        assignments { applicant: "Lee, Ann" program: "north" }
        unplaced: "bob"
        departures {
          applicants: "cat"
          programs: "south"
          capacities { key: "north" value: 2 }
        }
        changes {
          applicant: "Lee, Ann"
          from_program: "south"
          to_program: "north"
          kind: CHANGE_KIND_DISPLACED
        }
        changes { applicant: "cat" from_program: "north" kind: CHANGE_KIND_LEFT })pb",
      &matching));
  return matching;
}

template <typename Message>
std::string TextOrFaults(const absl::StatusOr<Message>& result) {
  return result.ok() ? result->ShortDebugString() : FaultLines(result.status());
}

TEST(MatchingFileTest, ARematchHasEveryoneAndEveryDeparture) {
  EXPECT_EQ(MatchingToCsv(RematchResult()),
            "\uFEFFapplicant,program,status,capacity,previous_program,change\r\n"
            "'=SUM(A1),north,placed,,north,\r\n"
            "\"Lee, Ann\",north,placed,,south,displaced\r\n"
            "bob,,unplaced,,,\r\n"
            "cat,,left,,north,left\r\n"
            ",south,left,,,\r\n"
            ",north,resized,2,,\r\n");
}

TEST(MatchingFileTest, ChangesAloneAreNeverTakenForAMatching) {
  v1::Matching matching = RematchResult();
  matching.clear_assignments();
  matching.clear_unplaced();
  matching.set_partial(true);
  EXPECT_THAT(MatchingToCsv(matching),
              HasSubstr("\"Lee, Ann\",north,placed,,south,displaced\r\ncat,,left"));
  EXPECT_THAT(TextOrFaults(ParseMatching(MatchingToCsv(matching), "m")),
              HasSubstr("only the changes"));
  EXPECT_THAT(TextOrFaults(ParseMatching(ToJson(matching), "m")), HasSubstr("partial: true"));
}

TEST(MatchingFileTest, AnyIdsReadBackUnchanged) {
  const std::vector<std::string> pieces = {
      "=", "+",      "-",       "@",   "'",   "\"",   ",",     ";",       "\t",   "\n",   "\r",
      " ", "\u00A0", "e\u0301", "007", "1.0", "none", "Total", "program", "left", "\x1A", "sep="};
  std::mt19937 random(1);
  for (int round = 0; round < 500; ++round) {
    std::set<std::string> used;
    const auto new_id = [&] {
      std::string id;
      while (id.empty() || random() % 2 == 0 || !used.insert(id).second)
        id += pieces[random() % pieces.size()];
      return id;
    };
    v1::Matching matching;
    for (auto count = random() % 8; count > 0; --count) {
      const auto kind = random() % 7;
      if (kind == 0) matching.add_unplaced(new_id());
      if (kind == 1) matching.mutable_departures()->add_applicants(new_id());
      if (kind == 2) matching.mutable_departures()->add_programs(new_id());
      if (kind == 3)
        (*matching.mutable_departures()->mutable_capacities())[new_id()] =
            static_cast<int>(random() % 3);
      if (kind < 4) continue;
      v1::Assignment& pair = *matching.add_assignments();
      pair.set_applicant(new_id());
      pair.set_program(new_id());
    }
    for (const std::string& text : {MatchingToCsv(matching), ToJson(matching)}) {
      ASSERT_EQ(TextOrFaults(ParseMatching(text, "m")), matching.ShortDebugString()) << text;
    }
  }
}

TEST(MatchingFileTest, ReadsTablesMadeByHand) {
  const Grid grid = {{"Final list"},
                     {"Project", "Student name", "Student ID"},
                     {"north", "A", "'t Hooft"},
                     {"", "B", "bob"}};
  for (const std::string& bytes : {ToCsv(grid, ';'), ToXlsx({{"Sheet1", SheetXml(grid)}})}) {
    EXPECT_EQ(TextOrFaults(ParseMatching(bytes, "m")),
              R"(assignments { applicant: "\'t Hooft" program: "north" } unplaced: "bob")");
  }
}

TEST(MatchingFileTest, RefusesRowsThatMakeNoSense) {
  EXPECT_THAT(TextOrFaults(ParseMatching("ann,north\nbob,south\n", "m")),
              HasSubstr("expected the headings"));
  EXPECT_EQ(TextOrFaults(ParseMatching(
                "applicant,program,status\na,x,\na,y,\nb,,placed\nc,x,gone\n,x,\n", "m")),
            R"(m, row 3, column A: "a" is also in row 2
m, row 4, column C: the status "placed" does not fit an applicant without a program
m, row 5, column C: "gone" is not placed, unplaced, left, resized, overfull or settled
m, row 6: no applicant is named for "x"
)");
}

TEST(MatchingFileTest, IdsTakeTheMarketsSpellingWhereOneAgentFits) {
  const v1::Market market = Import({{"a", "id,1st\nZoë,North Lab\n1,x\nann,x\nAnn,x\n"}}).market;
  v1::Matching matching = *ParseMatching(
      "applicant,program,status,capacity\nzoe\u0308,north  lab\nANN,y\n1.0,,left\n,X,,2\n", "m");
  RespellIds(market, matching);
  EXPECT_EQ(MatchingToCsv(matching),
            "\uFEFFapplicant,program,status,capacity\r\nZoë,North "
            "Lab,placed,\r\nANN,y,placed,\r\n1,,left,\r\n,x,resized,2\r\n");
}

TEST(MatchingFileTest, ReadsDepartures) {
  for (const std::string& text : std::vector<std::string>{
           "applicant,program,capacity\ncat,,\n,south,\n,north,2\n",
           "Side;ID;New capacity\nstudent;cat\nproject;south\nproject;north;2\n",
           R"({"applicants": ["cat"], "programs": ["south"], "capacities": {"north": 2}})",
           MatchingToCsv(RematchResult())}) {
    EXPECT_EQ(TextOrFaults(ParseDepartures(text, "d")),
              RematchResult().departures().ShortDebugString())
        << text;
  }
  EXPECT_EQ(TextOrFaults(ParseDepartures("Withdrawals\n\nStudent\nann\nbob\n", "d")),
            R"(applicants: "ann" applicants: "bob")");
  EXPECT_THAT(TextOrFaults(ParseDepartures("ann\nbob\n", "d")), HasSubstr("expected the heading"));
  EXPECT_THAT(TextOrFaults(ParseDepartures("applicant,program\nann,north\n", "d")),
              HasSubstr("a row of its own"));
  EXPECT_THAT(TextOrFaults(ParseDepartures("applicant,status\nann,withdrawn\nbob,\n", "d")),
              HasSubstr(R"(row 3, column B: does "bob" leave?)"));
}

TEST(MatchingFileTest, AColumnThatMayTellWhoStaysIsNotPassedOver) {
  EXPECT_THAT(TextOrFaults(ParseDepartures("Student,Vastaus\nann,Tulee\nbob,Ei tule\n", "d")),
              HasSubstr("\"Vastaus\""));
  EXPECT_EQ(TextOrFaults(ParseDepartures("Student,Reason\nann,moved\nbob,ill\n", "d")),
            R"(applicants: "ann" applicants: "bob")");
  EXPECT_THAT(TextOrFaults(ParseMatching("applicant,program,Withdrawn\nann,north,yes\n", "m")),
              HasSubstr("give them as --departures"));
}

TEST(MatchingFileTest, AYesLeavesOnlyUnderAHeadingThatSaysSo) {
  const auto read = [](const std::string& heading) {
    return TextOrFaults(ParseDepartures("Student," + heading + "\nann,yes\nbob,no\n", "d"));
  };
  for (const char* heading : {"left", "Withdrawn?", "Has left the programme", "Withdrawn (yes/no)",
                              "Do you want to withdraw?", "Left in round 2"}) {
    EXPECT_EQ(read(heading), R"(applicants: "ann")") << heading;
  }
  for (const char* heading : {"Not withdrawn", "No withdrawal", "I don't want to withdraw",
                              "Withdrawal cancelled", "Keep your place or withdraw?"}) {
    EXPECT_THAT(read(heading), HasSubstr("leave or stay?")) << heading;
  }
  EXPECT_THAT(TextOrFaults(ParseDepartures("Student,Left,Withdrawal undone\nann,x,x\n", "d")),
              HasSubstr("leave or stay?"));
}

TEST(MatchingFileTest, AListOfThoseWhoStayIsNotTakenForLeavers) {
  for (const char* text :
       {"Student,Date accepted\nann,2030-05-01\n", "Student,Signed on\nann,2030-05-01\n",
        "Student,Deposit paid\nann,2030-05-01\n", "Student,End date\nann,2030-05-01\nbob,\n"}) {
    EXPECT_THAT(TextOrFaults(ParseDepartures(text, "d")), HasSubstr(R"("left" or "settled")"))
        << text;
  }
  EXPECT_THAT(TextOrFaults(ParseDepartures("Student,Settled on\nann,2030-05-01\n", "d")),
              HasSubstr("not dates"));
  EXPECT_EQ(TextOrFaults(ParseDepartures("Student,Withdrawal confirmed\nann,2030-05-01\n", "d")),
            R"(applicants: "ann")");
}

TEST(MatchingFileTest, AChangeOfSeatsIsNotTakenForTheCapacity) {
  const auto read = [](const std::string& heading, const std::string& seats) {
    return TextOrFaults(ParseDepartures("Project," + heading + "\nnorth," + seats + "\n", "d"));
  };
  for (const char* heading : {"Additional seats", "Seats lost", "Free places", "Capacity change"}) {
    EXPECT_THAT(read(heading, "1"), HasSubstr("may not be all the seats")) << heading;
  }
  for (const char* heading : {"Posts", "Number of posts", "Intake"}) {
    EXPECT_THAT(read(heading, "3"), HasSubstr("or is this its new capacity?")) << heading;
  }
  EXPECT_EQ(read("Room", "3"), R"(programs: "north")");
  EXPECT_THAT(read("Seats", "+1"), HasSubstr("not the change"));
  EXPECT_EQ(read("Reduced capacity", "1"), R"(capacities { key: "north" value: 1 })");
}

}  // namespace
}  // namespace steadymatch::formats
