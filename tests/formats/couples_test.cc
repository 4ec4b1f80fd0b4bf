// Couples from spreadsheets: a column of partners, and lists side by side.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/tests/formats/import_support.h"

namespace steadymatch::formats {
namespace {

constexpr char kHospitals[] = "Hospital,Capacity\nNorth,2\nSouth,2\n";

// "ann+bob: North+South North+", or the faults.
std::string CouplesIn(const std::string& applicants, const ImportOptions& options = {}) {
  const Outcome outcome = Import({{"a", applicants}, {"p", kHospitals}}, options);
  if (outcome.market.couples().empty()) return outcome.text + outcome.account;
  std::string text;
  for (const v1::Couple& couple : outcome.market.couples()) {
    absl::StrAppend(&text, couple.first(), "+", couple.second(), ":");
    for (const v1::ProgramPair& pair : couple.preferences())
      absl::StrAppend(&text, " ", pair.first(), "+", pair.second());
  }
  return text;
}

std::string Wide(const std::string& heading, const std::string& ann, const std::string& bob) {
  return absl::StrCat("Name,", heading, ",Choice 1,Choice 2,Choice 3\nann,", ann, "\nbob,", bob,
                      "\ncy,,South,North,\n");
}

TEST(CoupleColumnsTest, ListsAreReadSideBySideInEachLayout) {
  const std::vector<std::string> files = {
      Wide("Partner", "bob,North,North,South", "ann,North,South,no match"),
      Wide("Partner's name", "Bob,North,North,South", "ANN,north,South,-"),
      Wide("Couple ID", "7,North,North,South", "7,North,South,999999999"),
      Wide("Partner (if any)", "bob,North,North,South", "ann,North,South,n/a"),
      Wide("Husband/wife", "bob,North,North,South", "ann,North,South,none"),
      R"(ID,Name,Partner,Choice 1,Choice 2,Choice 3
ann,Ann Lee,bob ray,North,North,South
bob,Bob Ray,Ann Lee,North,South,none)",
      R"(ID,First name,Surname,Partner,Choice 1,Choice 2,Choice 3
ann,Ann,Lee,Bob Ray,North,North,South
bob,Bob,Ray,"Lee, Ann",North,South,none)",
      R"(Name,Spouse,Preferences
ann,bob,North;;North;South
bob,ann,North;;South;none
cy,,South;North)",
      R"(Name,Partner,Choice 1,Choice 2,Choice 3,Choice 4
ann,bob,North,,North,South
bob,ann,North,,South,unmatched)",
      R"(Applicant,Partner,Program,Rank
ann,bob,South,3
ann,bob,North,1
ann,bob,North,2
bob,ann,North,1
bob,ann,South,2
bob,ann,No match,3
cy,,South,1
cy,,North,2)"};
  for (const std::string& file : files) {
    EXPECT_EQ(CouplesIn(file), "ann+bob: North+North North+South South+") << file;
  }
  EXPECT_EQ(CouplesIn(Wide("Goes with", "bob,North", "ann,South"), {.partner_column = "B"}),
            "ann+bob: North+South");
}

TEST(CoupleColumnsTest, MembersAreListedByProgramsWithoutListsAndKeepNoneOfTheirOwn) {
  const Outcome outcome =
      Import({{"a", Wide("Partner", "bob,North,North,", "ann,South,none,")}, {"p", kHospitals}},
             {.accept_unlisted = true});
  EXPECT_EQ(outcome.text,
            "ann: | bob: | cy: South North | North*2: ann=1 cy=1 | South*2: bob=1 cy=1");
  EXPECT_THAT(outcome.account, testing::Not(testing::HasSubstr("again")));
}

TEST(CoupleColumnsTest, WhatMightBeMisreadIsRefusedWithItsPlace) {
  const std::vector<std::array<std::string, 3>> cases = {
      {Wide("Partner", "bob,North,South", "ann,North"), "row 2, column D", "nothing beside"},
      {Wide("Partner", "bob,North,South,North", "ann,North,,South"), "row 2, column D",
       "nothing beside"},
      {Wide("Partner", "bob,North", "ann,No preference"), "row 2, column C", "no match"},
      {Wide("Partner", "bob,North;South", "ann,North"), "row 2, column C", "ties"},
      {Wide("Partner", "bob,North", "ann,Nort"), "row 3, column C", "the nearest"},
      {Wide("Partner", "bob,North", ",North"), "row 2, column B", "names nobody"},
      {Wide("Partner", "bob,North", "cy,North"), "row 2, column B", "name each other"},
      {Wide("Partner", "ann,North", ",North"), "row 2, column B", "own partner"},
      {Wide("Partner", "bob,North", "anne,North"), "row 3, column B", "no applicant"},
      {Wide("Couple ID", "?,North", "?,North"), "row 2, column B", "names no couple"},
      {Wide("Couple ID", "t.b.d.,North", "t.b.d.,North"), "row 2, column B", "names no couple"},
      {"Name,Partner,Choices\nann,bob,North;;South\nbob,ann,North;South;\n", "row 3, column C",
       "nothing beside"},
      {"ID,Name,Partner,Choice 1\nann,Ann,Bo,North\nbob,Bo,Ann,North\ncy,Bo,,South\n",
       "row 2, column C", "several applicants"},
      {"Name,Partner,North,South\nann,bob,1st,2nd\nbob,ann,2nd,1st\n", "a:", "a matrix cannot"},
      {"Name,Partner,Program\nann,bob,North\nann,bob,\nann,bob,South\nbob,ann,North\nbob,ann,"
       "South\n",
       "row 6, column C", "nothing beside"},
      {"Name,Partner,Choices\nann,bob,\"North\n\nSouth\"\nbob,ann,\"North\nSouth\"\n",
       "row 3, column C", "nothing beside"},
      {Wide("Couple", "M,North", "M,North") + "di,N,North\ned,N,South\n", "row 5, column B",
       R"(are the two with "N" a couple?)"},
      {Wide("Couple", "0,North", "0,North") + "di,1,North\ned,1,South\n", "row 2, column B",
       R"(are the two with "0" a couple?)"},
      {Wide("Couple", "Not applicable,North", "Not applicable,North"), "row 2, column B",
       "names no couple"},
      {Wide("Couple", "C1,North", "C1,North") + "di,keins,North\ned,keins,South\n",
       "row 5, column B", "names no couple"},
      {Wide("Couple", "1,North", "1,North") + "di,2,North\ned,3,South\n", "row 5, column B",
       "blank for a single"},
      {Wide("Couple", "C1,North", "C1,North") + "di,C1,North\n", "row 5, column B", "3 members"}};
  for (const auto& [file, place, cause] : cases) {
    EXPECT_THAT(CouplesIn(file),
                testing::AllOf(testing::HasSubstr(place), testing::HasSubstr(cause)))
        << file;
  }
}

TEST(CoupleColumnsTest, OtherKindsOfPartnerMakeNoCouples) {
  for (const std::string& file : {Wide("Preferred partner", "bob,North", "ann,South"),
                                  Wide("Couple?", "yes,North", "no,South"),
                                  Wide("Partner", "Acme Ltd,North", "Bolt plc,South")}) {
    EXPECT_THAT(CouplesIn(file), testing::StartsWith("ann: North | bob: South")) << file;
    EXPECT_THAT(CouplesIn(file), testing::HasSubstr("nobody is read as a couple")) << file;
  }
}

TEST(CoupleColumnsTest, ApplicantsWhoNameEachOtherUnderAnyHeadingGetAWarning) {
  EXPECT_THAT(CouplesIn(Wide("Linked to", "bob,North", "ann,South")),
              testing::HasSubstr("give --partner-column"));
  EXPECT_THAT(CouplesIn(Wide("Pair ID", "P1,North", "P1,South")),
              testing::HasSubstr("give --partner-column"));
  EXPECT_THAT(CouplesIn(Wide("Mentor", "bob,North", "cy,South")),
              testing::Not(testing::HasSubstr("couple")));
}

TEST(CoupleColumnsTest, ListsThatDifferGetANote) {
  const auto account = [](const char* bob) {
    return Import({{"a", Wide("Partner", "bob,North,South", bob)}, {"p", kHospitals}}).account;
  };
  EXPECT_THAT(account("ann,South,North"), testing::HasSubstr("1 couple may be placed apart"));
  EXPECT_THAT(account("ann,North,South"), testing::Not(testing::HasSubstr("apart")));
}

TEST(CoupleColumnsTest, NoPlaceIsNoProgramEvenWithoutAFileOfPrograms) {
  const Outcome outcome =
      Import({{"a", Wide("Partner", "bob,North,South,unmatched", "ann,North,999999999,South")}});
  EXPECT_EQ(outcome.market.programs_size(), 2);
  EXPECT_EQ(outcome.market.couples().at(0).preferences().at(1).second(), "");
}

}  // namespace
}  // namespace steadymatch::formats
