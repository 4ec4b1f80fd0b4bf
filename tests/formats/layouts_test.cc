#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "steadymatch/tests/formats/import_support.h"

namespace steadymatch::formats {
namespace {

using ::testing::HasSubstr;

constexpr char kWideApplicants[] = "Student,Choice 1,Choice 2\nann,north,south\nbob,north,\n";
constexpr char kWidePrograms[] = "Project,Seats,1st,2nd\nnorth,2,bob,ann\nsouth,1,ann\n";
constexpr char kSmallMarket[] = "ann: north south | bob: north | north*2: bob ann | south*1: ann";

TEST(LayoutsTest, EveryApplicantLayoutGivesTheSameMarket) {
  for (const char* text : {
           kWideApplicants,
           "Time,E-mail,Name,2nd,Why 1st choice?,1st\n9,a@x,ann,south,a,north\n9,b@x,bob,-,,north",
           "STUDENTID,FIRSTCHOICE,SECONDCHOICE\nann,NORTH,South\nbob,north,n/a\n",
           "Kid,Camp 1,Camp 2\nann,north,south\nbob,,north\n",
           "id,1,2\nann,north,south\nbob,north\n",
           "ID,Name,Rank [1st],Rank [2nd]\n1,ann,north,south\n2,bob,north,\n",
           "ann,north,south\nbob,north\n",
           "name,preferences\nann,\"['north', 'south']\"\nbob,[north]\n",
           "student,projects\nann,north; south\nbob,north\n",
           "student,ranking\nann,north > south\nbob,north\n",
           "applicant,program,rank\nann,south,7\nbob,north,1\nann,north,2\n",
           "School,Pupil,Score\nnorth,ann,9\nsouth,ann,3\nnorth,bob,1\n",
           "student,project\nann,north\nann,south\nbob,north\n",
           "who,where,rank\nann,north,1\nann,south,2\nbob,north,1\n",
           ",north,south\nann,1,2\nbob,1,\n",
           "south,Student,north\n2,ann,1\n,bob,1\n",
           "student,school,score,preferences\nann,Hill,7,north;south\nbob,Dale,8,north\n",
           "ann:\r  - north\r  - south\rbob: [north]\r",
           "Project,ann,bob\nnorth,0.9,0.4\nsouth,0.7,-\n",
           "Time,Name,Rank [north],Rank [south]\n9,ann,1st choice,2nd choice\n9,bob,First,\n",
           R"({"ann": ["north", "south"], "bob": ["north"]})",
           R"({"ann": {"south": 2, "north": 1}, "bob": {"north": 1, "south": null}})",
           "ann:\n  - north\n  - south\nbob: [north]\n",
       }) {
    EXPECT_EQ(Import({{"a", text}, {"p", kWidePrograms}}).text, kSmallMarket) << text;
  }
}

TEST(LayoutsTest, EveryProgramLayoutGivesTheSameMarket) {
  for (const char* text : {
           "id,name,capacity,ranking\n7,north,2,bob; ann\n8,south,1,ann\n",
           "applicant,program,rank,capacity\nann,north,2,2\nbob,north,1,2\nann,south,1,1\n",
           "program,Max students,ann,bob\nnorth,2,2,1\nsouth,1,1,\n",
           ",north,south\nann,0.1,0.2\nbob,0.3,0.9\nCapacity,2,1\n",
           "north: {capacity: 2, preferences: [bob, ann]}\nsouth: {capacity: 1, preferences: ann}",
       }) {
    const char* name = text[0] == 'n' ? "p.yaml" : "p.csv";
    EXPECT_EQ(Import({{"a", kWideApplicants}, {name, text}}).text, kSmallMarket) << text;
  }
}

TEST(LayoutsTest, CapacitiesMayHaveAFileOfTheirOwn) {
  for (const char* text : {"Project,Capacity\nnorth,2\nsouth,1\nTotal,3\n", "north,2\nsouth,1\n",
                           "Project,2030\nnorth,2.0\nSOUTH,1\n", R"({"north": 2, "south": "1"})",
                           "room,project,min,max\n5,north,1,2\n6,south,0,1\n"}) {
    EXPECT_EQ(Import({{"a", kWideApplicants},
                      {"p", "project,choices\nnorth,bob|ann\nsouth,ann"},
                      {"c", text}})
                  .text,
              kSmallMarket)
        << text;
  }
}

TEST(LayoutsTest, OneDictionaryMayHoldEverything) {
  EXPECT_EQ(Import({{"a.yml",
                     "hospital_capacities: {north: 2, south: 1}\n"
                     "resident_preferences: {ann: [north, south], bob: [north]}\n"
                     "hospital_preferences: {north: [bob, ann], south: [ann]}\n"}})
                .text,
            kSmallMarket);
}

TEST(LayoutsTest, ReadsGlasgowTextInItsThreeDialects) {
  for (const char* text : {"2 2\n1 (1 2)\n2 1\n1 2 2 1\n2 1 1\n",
                           "0\r\n2\r\n2\r\n1 ( 1 2 ) \r\n2 (1)\r\n1 2 2 1\r\n2 1 1\r\n",
                           "2 2\n1: (1 2)\n2: 1\n\n1: 0: 2: 2 1\n2: 0: 1: 1"}) {
    EXPECT_EQ(Import({{"a.txt", text}}).text, "1: 1=1 2=1 | 2: 1 | 1*2: 2 1 | 2*1: 1") << text;
  }
}

TEST(LayoutsTest, ScoresTieWithinNoiseAndAreRankedAmongListedPairs) {
  const Outcome outcome = Import(
      {{"a", "StudentID \\ ProjectID,1,2\n1.0,1.0,0.5\n2.0,0.0,0.5\n3.0,0.5,0.5\n4.0,1.0,0.0\n"},
       {"p",
        "StudentID \\ "
        "ProjectID,1,2\n1.0,0.65,0.1\n2.0,0.9,0.2\n3.0,0.6500000000000001,0.3\n4.0,0.2,0.8\n"}},
      {.applicants = {.unacceptable = "0"}});
  EXPECT_EQ(outcome.text, "1: 1 2 | 2: 2 | 3: 1=1 2=1 | 4: 1 | 1: 1=1 3=1 4=2 | 2: 3 2 1");
  EXPECT_THAT(outcome.account,
              HasSubstr("4 applicants, 2 programs with 2 seats, and 6 listed pairs"));
}

TEST(LayoutsTest, CostsAreKept) {
  EXPECT_EQ(Import({{"a", "applicant;program;cost\nann;north;2,5\nann;south;0\n"}}).text,
            "ann: south=0 north=2.5 | north: ann | south: ann");
}

TEST(LayoutsTest, OneLongTableMayHoldBothSides) {
  EXPECT_EQ(
      Import({{"a", "student,project,student rank,project score\nann,north,1,5\nbob,north,1,8\n"}},
             {.applicants = {.preference_columns = {"C"}},
              .programs = {.path = "a", .preference_columns = {"Project score"}}})
          .text,
      "ann: north | bob: north | north: bob ann");
}

TEST(LayoutsTest, BracketsInAListAreTiesUnlessTheyArePartOfAName) {
  EXPECT_EQ(
      Import({{"a", "id,list\nann,\"(x, y); Boston (MA); Smith, J; 't Hof\"\n"}})
          .market.applicants(0)
          .ShortDebugString(),
      R"text(id: "ann" preferences: "x" preferences: "y" preferences: "Boston (MA)" preferences: "Smith, J" )text"
      R"(preferences: "\'t Hof" costs: 1 costs: 1 costs: 2 costs: 3 costs: 4)");
}

TEST(LayoutsTest, ProgramsWithoutListsTieAllOrRankByMerit) {
  const Files files = {{"a", "name,GPA,choice 1\nann,3.1,north\nbob,3.9,north\ncat,3.1,north\n"},
                       {"p", "program,teacher,places\nnorth,Lee,2\n"}};
  const std::string applicants = "ann: north | bob: north | cat: north | ";
  EXPECT_EQ(Import(files).text, applicants + "north*2: ann=1 bob=1 cat=1");
  EXPECT_EQ(Import(files, {.merit_column = "gpa"}).text, applicants + "north*2: bob=1 ann=2 cat=2");
  EXPECT_EQ(Import(files, {.merit_column = "B", .merit_values = Values::kRanks}).text,
            applicants + "north*2: ann=1 cat=1 bob=2");
  EXPECT_EQ(Import({{"a", "name,Merit score,1st\nann,1,north\nbob,2,north\n"}}).text,
            "ann: north | bob: north | north: bob ann");
}

TEST(LayoutsTest, SelectsAGroupOfChoices) {
  const Files files = {
      {"a", "ID,Day_FirstChoice,Day_SecondChoice,Day_FirstChoice2,Day_SecondChoice2\n1,w,x,y,z\n"}};
  EXPECT_THAT(Import(files).text,
              HasSubstr("--choice-group 2   ->   1 applicant; 1: 1st y, 2nd z"));
  EXPECT_EQ(Import(files, {.applicants = {.choice_group = 2}}).text, "1: y z | y: 1 | z: 1");
}

TEST(LayoutsTest, NumberedProgramsInTheFirstRowAreNoHeader) {
  EXPECT_THAT(Import({{"a", "s1,p1,p2\ns2,p3,p4\n"}}).text,
              testing::StartsWith("s1: p1 p2 | s2: p3 p4"));
}

TEST(LayoutsTest, JoinsFirstAndLastNames) {
  EXPECT_EQ(Import({{"a", "First name,Last name,First choice\nAnn,Lee,x\nAnn,Roy,x\n"}}).text,
            "Ann Lee: x | Ann Roy: x | x: Ann Lee=1 Ann Roy=1");
}

TEST(LayoutsTest, ProbabilitiesMakeALeaveModel) {
  Files files = {{"a", "name;1st;Leave probability\nann;north;5%\nbob;north;0,1\ncat;north;\n"},
                 {"l", "program,dropout (%)\nnorth,20\n"}};
  const v1::SingleLeaver single = Import(files).market.leave_model().single();
  EXPECT_THAT(single.applicants(),
              testing::UnorderedElementsAre(testing::Pair("ann", 0.05), testing::Pair("bob", 0.1)));
  EXPECT_THAT(single.programs(), testing::ElementsAre(testing::Pair("north", 0.2)));
  EXPECT_TRUE(
      Import(files, {.leavers = Leavers::kIndependent}).market.leave_model().has_independent());
  files["l"] = "cat,0.9\n";
  EXPECT_EQ(Import(files).market.leave_model().independent().applicants().at("cat"), 0.9);
  EXPECT_THAT(Import(files, {.leavers = Leavers::kSingle}).text, HasSubstr("more than 1"));
}

TEST(LayoutsTest, AnApplicantCalledMaxIsNoCapacity) {
  EXPECT_EQ(
      Import({{"a", "name,1st\nMax,north\nbob,north\n"}, {"p", "program,Max,bob\nnorth,2,1\n"}},
             {.values = Values::kRanks})
          .text,
      "Max: north | bob: north | north: bob Max");
}

TEST(LayoutsTest, TheAccountSaysWhatWasRead) {
  EXPECT_EQ(
      Import({{"a", "Spring round\n\nE-mail,Student,1st,2nd\nx,ann,north,north\ny,bob,None,\n"},
              {"p", kWidePrograms}})
          .account,
      R"(a: 2 rows (UTF-8, commas); wide, 2 choice columns from "1st" to "2nd"; applicants in "Student"
a: skipped row 1 (above the header, "Spring round")
a: ignored 1 column: "E-mail"
p: 2 rows (UTF-8, commas); wide, 2 choice columns from "1st" to "2nd"; programs in "Project"; capacities in "Seats"
a: read as, for example, ann: 1st north
p: read as, for example, north (2 seats): 1st bob, 2nd ann
a: skipped 1 non-answer such as "No preference"
read 2 applicants, 2 programs with 3 seats, and 1 listed pair
a, row 4, column D: "ann" lists "north" again; it keeps its first place
a: 1 applicant with an empty list: "bob")");
}

}  // namespace
}  // namespace steadymatch::formats
