#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "steadymatch/tests/formats/forms.h"
#include "steadymatch/tests/formats/import_support.h"

namespace steadymatch::formats {
namespace {

using ::testing::HasSubstr;

std::string OneChoice(const std::string& program) {
  return SheetXml({{"id", "1st"}, {"ann", program}});
}

TEST(XlsxTest, ReadsCellsAsTheyAreShown) {
  const std::string rows =
      SheetXml({{"id", "1st", "2nd", "3rd", "leave probability (%)"}}) +
      "<x:row><x:c s='1'><x:v>7</x:v></x:c><c t='s'><v>0</v></c><c><v>1.1000000000000001</v></c>"
      "<c t='str'><f>A1</f><v>sum</v></c><c s='2'><v>0.07</v></c></x:row>";
  const Outcome outcome =
      Import({{"a", ToXlsx({{"Sheet1", rows}},
                           "<si><r><t>no</t></r><r><t>rth</t></r><rPh><t>x</t></rPh></si>")}});
  EXPECT_THAT(outcome.text, testing::StartsWith("007: north 1.1 sum |"));
  EXPECT_THAT(outcome.market.leave_model().single().applicants(),
              testing::ElementsAre(testing::Pair("007", 0.07)));
}

TEST(XlsxTest, FindsTheSheet) {
  const Files plain = {{"a", ToXlsx({{"Old", OneChoice("w"), true},
                                     {"Cover", SheetXml({{"Read me"}})},
                                     {"Spring", OneChoice("x")},
                                     {"Autumn", OneChoice("y")}})}};
  EXPECT_EQ(Import(plain).text, "ann: x | x: ann");
  EXPECT_THAT(Import(plain).account, HasSubstr("FILE#SHEET"));
  EXPECT_EQ(Import(plain, {.applicants = {.path = "a#autumn"}}).text, "ann: y | y: ann");
  EXPECT_THAT(Import(plain, {.applicants = {.path = "a#Summer"}}).text,
              HasSubstr("no sheet \"Summer\"; the sheets are"));

  const Files named = {{"a", ToXlsx({{"Projects", SheetXml({{"id", "seats"}, {"x", "3"}})},
                                     {"Students", OneChoice("x")}})}};
  EXPECT_EQ(Import(named, {.programs = {.path = "a"}}).text, "ann: x | x*3: ann");
}

TEST(XlsxTest, RefusesDamage) {
  const std::string good = ToXlsx({{"Sheet1", OneChoice("x")}});
  EXPECT_THAT(Import({{"a", good.substr(0, good.size() / 2)}}).text, HasSubstr("damaged"));
  EXPECT_THAT(Import({{"a", Zip({{"content.xml", "<a/>"}})}}).text, HasSubstr("not an xlsx"));
  for (const char* cell : {"<c t='s'><v>9</v></c>", "<c><f>1+1</f><v/></c>", "<c r='ZZZZ1'/>"}) {
    EXPECT_THAT(Import({{"a", ToXlsx({{"Sheet1", std::string("<row>") + cell + "</row>"}})}}).text,
                HasSubstr("row 1, column"));
  }
}

TEST(XlsxTest, RefusesWhatUnpacksToTooMuchOrToMoreThanItSays) {
  const std::string good = ToXlsx({{"Sheet1", OneChoice("x")}});
  // In the archive's directory, a part's unpacked size stands 22 bytes before its name.
  const size_t size_field = good.rfind("xl/s0.xml") - 22;
  EXPECT_THAT(Import({{"a", std::string(good).replace(size_field, 4, "\x01\x01\x01\x7F")}}).text,
              HasSubstr("unpacks to more than 512 MiB"));
  EXPECT_THAT(
      Import({{"a", std::string(good).replace(size_field, 2, std::string("\x10\0", 2))}}).text,
      HasSubstr("damaged"));
}

}  // namespace
}  // namespace steadymatch::formats
