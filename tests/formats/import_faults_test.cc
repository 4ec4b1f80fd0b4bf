#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <utility>
#include <vector>

#include "steadymatch/tests/formats/import_support.h"

namespace steadymatch::formats {
namespace {

using ::testing::HasSubstr;

TEST(ImportFaultsTest, ReportsAllFaultsWithTheirPlaces) {
  EXPECT_EQ(Import({{"a.csv",
                     "name,1st,2nd\r\nann,nrth,south\r\n\r\nann,south,\r\n,north,\r\nbob,north,"
                     "south,east\r\n"},
                    {"p.csv", "program,capacity,list\nnorth,2,ann;bo\nsouth,,ann\n"}})
                .text,
            R"(a.csv, row 4, column A: "ann" appears twice; the first is in row 2
a.csv, row 5, column A: the row has no applicant
a.csv, row 6, column D: "east" lies beyond the last heading; add a heading, or put quotes round a cell that holds the delimiter
p.csv, row 3, column A: "south" has no capacity
a.csv, row 2, column B: there is no program "nrth" in p.csv; the nearest is "north"
p.csv, row 2, column C: there is no applicant "bo" in a.csv; the nearest is "bob"
)");
}

TEST(ImportFaultsTest, ADoubtNamesTheFlagThatSettlesIt) {
  struct Doubt {
    Files files;
    const char* flag;
    ImportOptions options;
    const char* market;
  };
  const std::vector<Doubt> doubts = {
      {{{"a", ",x,y\nann,5,3\n"}},
       "--applicant-values",
       {.applicants = {.values = Values::kScores}},
       "ann: x y |"},
      {{{"a", ",x,y\nann,0,0.5\n"}},
       "--applicant-unacceptable 0",
       {.applicants = {.unacceptable = "none"}},
       "ann: y x |"},
      {{{"a", ",x,y\nann,1,999\n"}},
       "--applicant-values",
       {.applicants = {.unacceptable = "999"}},
       "ann: x |"},
      {{{"a", "id,1,2,3\nann,2,3,1\n"}},
       "--applicant-layout wide",
       {.applicants = {.layout = Layout::kMatrix, .values = Values::kRanks}},
       "ann: 3 1 2 |"},
      {{{"a", "id,1,2,3\nann,2,3,1\n"}},
       "--applicant-layout matrix",
       {.applicants = {.layout = Layout::kWide}},
       "ann: 2 3 1 |"},
      {{{"a", "ann,1,2\nbob,2,1\n"}},
       "--applicant-layout headerless",
       {.applicants = {.layout = Layout::kHeaderless}},
       "ann: 1 2 | bob: 2 1 |"},
      {{{"a", "id,1st,2nd\n1,1,2\n2,1,2\n"}, {"p", ",1,2\n1,0.1,0.2\n2,0.3,0.05\n"}},
       "--program-layout transposed",
       {.programs = {.layout = Layout::kTransposed}},
       "| 1: 2 1 | 2: 1 2"},
      {{{"a", "student,project,rank,score\nann,x,1,1\nann,y,2,2\n"}},
       "--applicant-columns",
       {.applicants = {.preference_columns = {"score"}}},
       "ann: y x |"},
      {{{"a", "student,project,level\nann,x,2\nann,y,1\n"}},
       "--applicant-values ranks",
       {.applicants = {.values = Values::kRanks}},
       "ann: y x |"},
      {{{"a", "student;project;cost\nann;x;1,200\n"}},
       "--decimal-mark",
       {.decimal_mark = DecimalMark::kComma},
       "ann: x=1.2 |"},
      {{{"a", "id,1st\nann,x\nbob,x\ncat,x\ndee,x\neve,x\n"},
        {"p", "program,wanted\nx,bob; ann\n"}},
       "--program-columns",
       {.programs = {.preference_columns = {"wanted"}}},
       "x: bob ann"},
      {{{"a", "id,1st\nann,x\n"}, {"p", "program,seats,quota\nx,2,3\n"}},
       "--capacity-column",
       {.capacity_column = "quota"},
       "x*3"},
      {{{"a", "id,1st,2nd\nann,x,y\n"}, {"c", "program,seats\nx,2\ny,\n"}},
       "--default-capacity",
       {.default_capacity = 4},
       "y*4"},
  };
  for (const Doubt& doubt : doubts) {
    EXPECT_THAT(Import(doubt.files).text, HasSubstr(doubt.flag)) << doubt.files.at("a");
    EXPECT_THAT(Import(doubt.files, doubt.options).text, HasSubstr(doubt.market))
        << doubt.files.at("a");
  }
}

TEST(ImportFaultsTest, RefusesDamagedFiles) {
  const std::vector<std::pair<Files, const char*>> cases = {
      {{{"a", ""}}, "a: the file is empty"},
      {{{"a", "name,1st\n"}}, "no rows below"},
      {{{"a", "name,1st\nann,\"x\nbob,y\n"}}, "row 2, column B: the quote"},
      {{{"a", "name,1st\nann,\"x\nbob,\"y\"\ncat,z\n"}}, "row 2, column B: the quote"},
      {{{"a", "name,1st\nZo\xC3\xAB,x\nRen\xC3\xA9,x\nJos\xE9,x\n"}},
       "line 4: this is not valid UTF-8"},
      {{{"a", "\xD0\xCF\x11\xE0"}}, "old .xls"},
      {{{"a", ",x,y\nann,1,2\nbob,2,1o\n"}}, "row 3, column C: \"1o\" is not a number"},
      {{{"a", ",x,x\nann,1,2\n"}}, "column C: \"x\" appears twice"},
      {{{"a", "applicant,program,cost\nann,x,-2\n"}}, "the cost -2"},
      {{{"a", "applicant,program,cost\nann,x,2 km\nann,y,1 km\n"}}, "\"2 km\" is not a number"},
      {{{"a", "id,1st\nann,x\n"}, {"c", "program,seats\nx,1.000\n"}}, "--decimal-mark"},
      {{{"a", "id,1st,leave probability\nann,x,5\n"}}, "the probability 5"},
      {{{"a", "id,1st,merit\nann,x,\nbob,x,1\n"}}, "\"ann\" has no merit"},
      {{{"a", "id,1st\nann,x\n"}, {"c", "program,seats\nx,1.5\n"}}, "the capacity 1.5"},
      {{{"a", "id,1st\nann,x\n"}, {"c", "program,seats\nx,1\nx,2\n"}},
       "row 3, column A: \"x\" appears twice"},
      {{{"a", "id,1st\n1,1\n"}, {"l", "id,probability\n1,0.1\n"}}, "on both sides"},
      {{{"a", "id,1st\nann,NORTH\n"}, {"p", "program\nnorth\nNorth\n"}},
       R"("NORTH" could be "north" or "North")"},
      {{{"a", "id,1st\nann,7\n"}, {"p", "program\n007\n"}}, "the nearest is \"007\""},
      {{{"a", "{\"ann\": [\"x\"],\n \"ann\": []}"}}, "line 2, column 2: \"ann\" appears twice"},
      {{{"a", R"({"applicants": [{"id": "ann"}]})"}}, "market file"},
      {{{"a.yaml", "ann: [x\nbob: [y]\n"}}, "not valid YAML"},
      {{{"a.yaml", "ann: [x]\n---\nbob: [y]\n"}}, "several YAML documents"},
      {{{"a.yaml", "ann: &loop [*loop]\n"}}, "nested more deeply"},
      {{{"a", "2 1\n1 1\n1 1 1\n"}}, "need a line each"},
      {{{"a", "1 1\n1 (1\n1 1 1\n"}}, "line 2, column 3: this bracket"},
      {{{"a", "1 1\n1: 1\n1: 1: 2: 1\n"}}, "lower quotas"},
  };
  for (const auto& [files, fault] : cases) EXPECT_THAT(Import(files).text, HasSubstr(fault));
}

}  // namespace
}  // namespace steadymatch::formats
