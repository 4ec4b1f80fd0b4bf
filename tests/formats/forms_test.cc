#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/tests/formats/forms.h"
#include "steadymatch/tests/formats/import_support.h"

namespace steadymatch::formats {
namespace {

TEST(FormsTest, SpellingsOfAnIdAreOne) {
  EXPECT_EQ(
      Import(
          {{"a",
            "id,1st\n1.0,Cafe\u0301\n007,\u00A0CAF\u00C9 \nAnn  Lee,Caf\u00E9\n1.10,Caf\u00E9\n"},
           {"p", "id,list\nCaf\u00E9,1; ann lee; 007; 1.10\n"}})
          .text,
      "1: Caf\u00E9 | 007: Caf\u00E9 | Ann Lee: Caf\u00E9 | 1.10: Caf\u00E9 | Caf\u00E9: 1 Ann Lee "
      "007 1.10");
}

TEST(FormsTest, CaseMattersOnlyWhereTwoAgentsDifferInIt) {
  const std::string applicants = "applicant,program,rank\nAnn,x,1\nann,y,2\n";
  EXPECT_EQ(Import({{"a", applicants}, {"p", "id,list\nx,ann\ny,ann\n"}}).text,
            "ann: x y | x: ann | y: ann");
  EXPECT_EQ(Import({{"a", applicants}, {"p", "id,list\nx,Ann\ny,ann\n"}}).text,
            "Ann: x | ann: y | x: Ann | y: ann");
}

TEST(FormsTest, AnAgentMayBeCalledLikeAPlaceholder) {
  EXPECT_EQ(Import({{"a", "id,1st,2nd\nNan,NA,none\n"}, {"p", "id,1st,2nd\nNA,Nan,nan\n"}}).text,
            "Nan: NA | NA: Nan");
}

TEST(FormsTest, AStrayQuoteIsText) {
  EXPECT_EQ(Import({{"a", "id,1st\nann,5\" disk\n"}}).text, "ann: 5\" disk | 5\" disk: ann");
}

TEST(FormsTest, ReadsCodePagesAndSaysWhenItGuesses) {
  const Outcome western = Import({{"a", Encode("id,1st\nJosé,Zürich\n", "windows-1252")}});
  EXPECT_EQ(western.text, "José: Zürich | Zürich: José");
  EXPECT_THAT(western.account, testing::HasSubstr("read as windows-1252, which gives \"José\""));
  EXPECT_THAT(
      Import({{"a", Encode("id,1st\nАлександр,Москва\nЕкатерина,Новосибирск\n", "windows-1251")}})
          .text,
      testing::StartsWith("Александр: Москва"));
  EXPECT_EQ(
      Import({{"a", Encode("id,1st\nJiří,Brno\n", "windows-1250")}}, {.encoding = "windows-1250"})
          .text,
      "Jiří: Brno | Brno: Jiří");
}

TEST(FormsTest, ParsesNumbers) {
  for (const auto& [text, number] : std::map<std::string, double>{{"0,05", 0.05},
                                                                  {"5%", 0.05},
                                                                  {"0,7 %", 0.007},
                                                                  {"1 200", 1200},
                                                                  {"1.200,5", 1200.5},
                                                                  {"1,200.5", 1200.5},
                                                                  {"0,125", 0.125},
                                                                  {"+2", 2},
                                                                  {"\u22122", -2},
                                                                  {"1,5E-3", 0.0015},
                                                                  {".5", 0.5}}) {
    EXPECT_EQ(ParseNumber(text, DecimalMark::kDetect), number) << text;
  }
  for (const char* text :
       {"", "1,200", "1.200", "1,2,3", "1 2", "inf", "1e999", "0x10", "%", "--1", "e"}) {
    EXPECT_EQ(ParseNumber(text, DecimalMark::kDetect), std::nullopt) << text;
  }
}

TEST(FormsTest, OtherNumbersSettleADoubtfulOne) {
  EXPECT_THAT(Import({{"a", "student;project;cost\nann;x;1,200\nann;y;1,5\n"}}).text,
              testing::StartsWith("ann: x=1.2 y=1.5"));
  EXPECT_THAT(Import({{"a", "student,project,cost\nann,x,\"1,200\"\n"}}).text,
              testing::StartsWith("ann: x=1200"));
}

}  // namespace
}  // namespace steadymatch::formats
