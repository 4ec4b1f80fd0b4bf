#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "steadymatch/client/formats/decode/number_format.h"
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

TEST(XlsxTest, NumberFormatsShowPercentages) {
  for (const auto& [code, shown] : std::map<std::string, std::string>{{"0%_)", "50%"},
                                                                      {R"(0.0%;\-0.0%;;)", "50%"},
                                                                      {"[Red]0.00 %", "50%"},
                                                                      {R"(0.0\%)", "0.5%"},
                                                                      {R"(0.0" %")", "0.5%"},
                                                                      {"0.0_%", "0.5"},
                                                                      {"[$%-409]0.0", "0.5"},
                                                                      {"0.0;0%", "0.5"},
                                                                      {"\"", "0.5"}}) {
    EXPECT_EQ(NumberFormat(code).Show("0.5", 0.5), shown) << code;
  }
  EXPECT_TRUE(NumberFormat("m/d/yy h:mm").is_date());
  EXPECT_FALSE(NumberFormat("[Red]0 \"days\"").is_date());
  EXPECT_EQ(DateText("47546.375"), "2030-03-04 09:00:00");
}

// A sheet whose one applicant has this cell under `heading`.
Files WithCell(const std::string& heading, const std::string& cell,
               const std::string& settings = "") {
  const std::string rows = SheetXml({{"id", "1st", heading}}) +
                           "<row><c t='str'><v>ann</v></c><c t='str'><v>x</v></c>" + cell +
                           "</row>";
  return {{"a", ToXlsx({{"Sheet1", rows}}, "", settings)}};
}

TEST(XlsxTest, ErrorsAreFaultsWhereTheyAreRead) {
  const std::string error = "<c t='e'><f>A9</f><v>#REF!</v></c>";
  EXPECT_THAT(Import(WithCell("2nd", error)).text,
              HasSubstr(R"(row 2, column C: the cell holds the error "#REF!")"));
  EXPECT_THAT(Import({{"a", "id,1st,2nd\nann,x,#N/A\n"}}).text, HasSubstr(R"(the error "#N/A")"));
  const Outcome aside = Import(WithCell("Remarks", error));
  EXPECT_EQ(aside.text, "ann: x | x: ann");
  EXPECT_THAT(aside.account, HasSubstr("in an ignored column"));
}

TEST(XlsxTest, AFormulaMustHaveBeenCalculated) {
  const std::string on_load = "<calcPr fullCalcOnLoad='1'/>";
  const std::string zero = "<c><f>1-1</f><v>0</v></c>";
  EXPECT_THAT(Import(WithCell("Merit", zero, on_load)).text, HasSubstr("never calculated"));
  EXPECT_THAT(Import(WithCell("Merit", "<c><f>1-1</f><v/></c>")).text,
              HasSubstr("never calculated"));
  EXPECT_EQ(Import(WithCell("Merit", zero)).text, "ann: x | x: ann");
  EXPECT_EQ(Import(WithCell("Merit", "<c><f>1+1</f><v>2</v></c>", on_load)).text,
            "ann: x | x: ann");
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
