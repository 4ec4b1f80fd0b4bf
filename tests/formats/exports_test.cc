// Files as forms and other programs write them.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "steadymatch/tests/formats/import_support.h"

namespace steadymatch::formats {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST(ExportsTest, NeedNoFlagWithOrWithoutAFileOfPrograms) {
  for (const char* text : {
           // Google Forms, both ways round.
           "Timestamp,Name,Rank (1 = best) [Kiln],Rank (1 = best) [Loom]\n"
           "3/4/2030 9:00:00,Ines,1,2\n3/4/2030 9:01:00,Omar,2,1\n",
           "Timestamp,Name,Workshops [1st choice],Workshops [2nd choice]\n"
           "3/4/2030 9:00:00,Ines,Kiln,Loom\n3/4/2030 9:01:00,Omar,Loom,Kiln\n",
           // Microsoft Forms: signed in, anonymous, and in French.
           "ID,Start time,Completion time,Email,Name,Please rank the projects\n"
           "1,3/4/30 9:00:00,3/4/30 9:01:00,i@example.org,Ines,Kiln;Loom;\n"
           "2,3/4/30 9:02:00,3/4/30 9:03:00,o@example.org,Omar,Loom;Kiln;\n",
           "Id,Start time,Completion time,Email,Name,Last modified time,Name2,Rank the projects\n"
           "1,3/4/30 9:00:00,3/4/30 9:01:00,anonymous,,,Ines,Kiln;Loom;\n"
           "2,3/4/30 9:02:00,3/4/30 9:03:00,anonymous,,,Omar,Loom;Kiln;\n",
           "ID,Heure de début,Heure de fin,Adresse de messagerie,Nom,Vos choix\n"
           "1,3/4/30 9:00:00,3/4/30 9:01:00,i@example.org,Ines,Kiln;Loom;\n"
           "2,3/4/30 9:02:00,3/4/30 9:03:00,o@example.org,Omar,Loom;Kiln;\n",
           // Qualtrics, with a preview, an abandoned response and the order of display.
           "StartDate,Status,Progress,ResponseId,Q1,Q2_1,Q2_2,Q2_DO_1,Q2_DO_2\n"
           "Start Date,Response Type,Progress,Response ID,Your name,Drag them into place - Kiln,"
           "Drag them into place - Loom,Drag them into place - Display Order - Kiln,"
           "Drag them into place - Display Order - Loom\n"
           "\"{\"\"ImportId\"\":\"\"startDate\"\"}\",{},{},{},{},{},{},{},{}\n"
           "2030-03-04 08:00:00,Survey Preview,100,R_0,Test,1,2,1,2\n"
           "2030-03-04 09:00:00,IP Address,100,R_1,Ines,1,2,2,1\n"
           "2030-03-04 09:01:00,IP Address,0,R_2,,,,,\n"
           "2030-03-04 09:02:00,IP Address,100,R_3,Omar,2,1,1,2\n",
           // Moodle's Fair Allocation in German, with its row of groups and an excluded choice.
           "Name,Kiln,Kiln- Text,Kiln- Verteilung,Loom,Loom- Text,Loom- Verteilung,Mill,Mill- "
           "Text,Mill- Verteilung\n"
           ",7a,7a,7a,,,,,,\n"
           "Ines,2,1. Wahl,Nein,1,2. Wahl,Nein,0,0 - Ausschluss,Nein\n"
           "Omar,1,2. Wahl,Nein,2,1. Wahl,Nein,,k. A.,Nein\n",
       }) {
    const auto lists = StartsWith("Ines: Kiln Loom | Omar: Loom Kiln |");
    EXPECT_THAT(Import({{"a", text}}).text, lists) << text;
    EXPECT_THAT(Import({{"a", text}, {"p", "title,maxsize\nKiln,1\nLoom,1\nMill,1\n"}}).text, lists)
        << text;
  }
}

TEST(ExportsTest, ReadsPrefLib) {
  const std::string names =
      "# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: Kiln\n# ALTERNATIVE NAME 2: Loom\n";
  const auto lists = StartsWith("1: Loom Kiln | 2: Loom Kiln | 3: Kiln=1 Loom=1 |");
  EXPECT_THAT(Import({{"a", names + "2: 2,1\n1: {1, 2}\n"}}).text, lists);
  EXPECT_THAT(Import({{"a.toc", "2\n1,Kiln\n2,Loom\n3,3,2\n2,2,1\n1,{1,2}\n"}}).text, lists);
  EXPECT_THAT(Import({{"a", names + "3: 2\n"}, {"p", "id,seats\n1,1\n2,3\n"}}).text,
              StartsWith("1: 2 | 2: 2"));
  EXPECT_THAT(Import({{"a", names + "2: 2,1\n"}}).text, HasSubstr("counts 3 voters"));
  EXPECT_THAT(Import({{"a", names + "3: 2,7\n"}}).text,
              HasSubstr(R"(line 4: "7" is not the number)"));
  EXPECT_THAT(Import({{"a", names + "2000000000: 1\n"}}).text, HasSubstr("too many voters"));
}

TEST(ExportsTest, GlasgowListsShowWhetherThereAreCapacities) {
  EXPECT_EQ(Import({{"a", "2 2\n1 1 2\n2 1 2\n1 2 1\n2 1 2\n"}}).text,
            "1: 1 2 | 2: 1 2 | 1: 2 1 | 2: 1 2");
  EXPECT_EQ(Import({{"a", "2\n1 1 2\n2 1 2\n1 (2 1)\n2 1 2\n"}}).text,
            "1: 1 2 | 2: 1 2 | 1: 2=1 1=1 | 2: 1 2");
  const Files doubtful = {{"a", "3 1\n1 1\n2 1\n3 1\n1 2 1\n"}};
  EXPECT_THAT(Import(doubtful).text, HasSubstr("--applicant-layout glasgow-one-to-one"));
  EXPECT_THAT(Import(doubtful, {.applicants = {.layout = Layout::kGlasgow}}).text,
              HasSubstr("1*2: 1"));
}

constexpr char kFormHeader[] = "ID,Start time,Completion time,Email,Name,Ranking\n";

TEST(RepeatedAnswersTest, AreFaultsUnlessTheLatestIsKept) {
  for (const std::string& text : {
           kFormHeader + std::string("1,3/4/30 9:00,3/4/30 9:01,i@example.org,Ines,Kiln\n"
                                     "2,3/5/30 9:00,3/5/30 9:01,i@example.org,Ines,Loom\n"),
           std::string("Timestamp,E-mail,Name,1st\n2030-03-04 09:00,i@example.org,Ines Roth,Kiln\n"
                       "2030-03-04 10:00,I@example.org,Ines,Loom\n"),
           // The latest is not the last: the sheet has been sorted, or an answer edited.
           std::string(
               "Timestamp,Name,1st\n3/14/2030 1:00 PM,Ines,Loom\n3/14/2030 9:00 AM,Ines,Kiln\n"),
           std::string("Name,1st\nInes,Kiln\nInes,Loom\n"),
       }) {
    EXPECT_THAT(Import({{"a", text}}).text,
                AllOf(HasSubstr("twice"), HasSubstr("--keep-latest   ->   1 applicant")))
        << text;
    EXPECT_EQ(Import({{"a", text}}, {.keep_latest = true}).text, "Ines: Loom | Loom: Ines") << text;
  }
  EXPECT_THAT(
      Import(
          {{"a",
            "ID,Timestamp,Name,1st\n1,2030-03-04 09:00,Ines,Kiln\n2,2030-03-04 10:00,Ines,Loom\n"}})
          .text,
      HasSubstr(R"(row 3: "Ines" answered twice)"));
}

TEST(RepeatedAnswersTest, NamesakesAndSiblingsAreDifferentPeople) {
  const ImportOptions latest = {.keep_latest = true};
  EXPECT_THAT(
      Import(
          {{"a", kFormHeader + std::string("1,3/4/30 9:00,3/4/30 9:01,i@example.org,Ines,Kiln\n"
                                           "2,3/5/30 9:00,3/5/30 9:01,j@example.org,Ines,Loom\n")}},
          latest)
          .text,
      StartsWith("i@example.org: Kiln | j@example.org: Loom |"));
  const Outcome siblings =
      Import({{"a",
               "Timestamp,E-mail,Name,1st\n2030-03-04 09:00,r@example.org,Ines Roth,Kiln\n"
               "2030-03-04 10:00,r@example.org,Omar Roth,Loom\n"}},
             latest);
  EXPECT_THAT(siblings.text, StartsWith("Ines Roth: Kiln | Omar Roth: Loom |"));
  EXPECT_THAT(siblings.account, HasSubstr("rows 2 and 3"));
}

TEST(RepeatedAnswersTest, ADateThatCanBeReadTwoWaysIsNotGuessed) {
  EXPECT_THAT(Import({{"a",
                       "Timestamp,Name,1st\n9/9/2030 9:00,Omar,Kiln\n3/4/2030 "
                       "9:00,Ines,Kiln\n4/3/2030 9:00,Ines,Loom\n"}},
                     {.keep_latest = true})
                  .text,
              HasSubstr("later than"));
}

TEST(GridTest, AColumnOfMostlyWordsIsNotPassedOver) {
  const Files files = {{"a", R"(Name,Rank [Kiln],Rank [Loom],Rank [Mill]
Ann,1st choice,2nd choice,Not interested
Bob,2nd choice,3rd choice,1st choice
Cy,1st choice,2nd choice,Not interested)"},
                       {"p", "Project,Seats\nKiln,2\nLoom,2\nMill,2\n"}};
  EXPECT_THAT(Import(files).text, testing::HasSubstr("unacceptable 'Not interested'"));
  EXPECT_THAT(Import(files, {.unacceptable = "Not interested"}).text,
              testing::HasSubstr("Bob: Mill Kiln Loom"));
}

}  // namespace
}  // namespace steadymatch::formats
