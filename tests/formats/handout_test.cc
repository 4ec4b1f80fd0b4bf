#include "steadymatch/client/formats/results/handout.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "steadymatch/client/formats/decode/xlsx.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/client/formats/results/workbook_writer.h"
#include "steadymatch/tests/formats/import_support.h"

namespace steadymatch::formats {
namespace {

void Assign(v1::Matching& matching, const std::string& applicant, const std::string& program) {
  v1::Assignment& pair = *matching.add_assignments();
  pair.set_applicant(applicant);
  pair.set_program(program);
}

// A line for each row, with bars between the cells.
std::string SheetText(const std::string& workbook, const std::string& name) {
  const Table table = ParseXlsx(workbook, "m", {.name = name}).value();
  std::string text;
  for (int row = 0; row < table.row_count(); ++row) {
    for (int column = 0; column < table.width(row); ++column) {
      text.append(table.cell(row, column)).append(column + 1 < table.width(row) ? "|" : "\n");
    }
  }
  return text;
}

TEST(HandoutTest, CarriesTheOtherColumnsAlongAndReadsBack) {
  const Files files = {
      {"a", "ID,Student name,Status,1st\n007,=Ines(),new,Kiln\n008,Omar,old,Kiln\n"},
      {"p", "Project,Seats,Room\nKiln,1,B2\nLoom,1,C4\nMill,1,D1\n"}};
  v1::Market market;
  Account account;
  ASSERT_EQ(ImportMarket({.applicants = {.path = "a", .id_column = "ID"},
                          .programs = {"p"},
                          .accept_unlisted = true},
                         market, account, [&](const std::string& path) { return files.at(path); }),
            absl::OkStatus());
  v1::Matching matching;
  Assign(matching, "007", "Kiln");
  Assign(matching, "008", "Loom");
  v1::WaitingLists lists;
  lists.add_programs()->set_program("Kiln");
  v1::WaitingApplicant& waiting = *lists.mutable_programs(0)->add_applicants();
  waiting.set_applicant("008");
  waiting.set_position(1);
  waiting.set_choice(1);
  waiting.set_current_program("Loom");

  const std::string workbook = ToWorkbook(HandoutOf(matching, lists, market, account)).value();
  EXPECT_EQ(SheetText(workbook, "By applicant"),
            R"(applicant|program|status|choice|Student name (input)|Status (input)
007|Kiln|placed|1|=Ines()|new
008|Loom|placed|unlisted|Omar|old
)");
  EXPECT_EQ(SheetText(workbook, "By program"),
            R"(program|capacity|admitted|applicant|choice|Student name (input)|Status (input)|Room
Kiln|1|1|007|1|=Ines()|new|B2
Loom|1|1|008|unlisted|Omar|old|C4
Mill|1|0|||||D1
)");
  EXPECT_THAT(SheetText(workbook, "Waiting lists"),
              testing::EndsWith("\nKiln|1|008|1|Loom|Omar|old\n"));
  EXPECT_EQ(ParseMatching(workbook, "m").value().ShortDebugString(), matching.ShortDebugString());
}

TEST(HandoutTest, AnyIdReadsBackUnchanged) {
  v1::Matching matching;
  for (const char* id : {"=1+1", "'=1+1", " a", "b ", "1.0", "1e5", "#N/A", "a\rb", "\x1A",
                         "_x000D_", "<&>", "TRUE", "Total"}) {
    Assign(matching, id, id);
  }
  const std::string workbook = ToWorkbook({TableOf(matching)}).value();
  EXPECT_EQ(ParseMatching(workbook, "m").value().ShortDebugString(), matching.ShortDebugString());
}

TEST(HandoutTest, RefusesACellThatASheetCannotHold) {
  EXPECT_THAT(
      FaultLines(
          ToWorkbook({{.name = "s", .headings = {"id"}, .rows = {{std::string(40'000, 'x')}}}})
              .status()),
      testing::HasSubstr("cannot be written"));
}

}  // namespace
}  // namespace steadymatch::formats
