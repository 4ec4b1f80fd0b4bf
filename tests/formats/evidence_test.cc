// The cells decide, and nothing that matters is passed over.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/refusal.h"
#include "steadymatch/tests/formats/import_support.h"

namespace steadymatch::formats {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

constexpr char kWorkshops[] = "Project,Capacity\nKiln,1\nLoom,2\nMill,1\n";
constexpr char kTwoLists[] = "Ines: Kiln Loom | Omar: Loom Mill |";
constexpr char kTwoRows[] = "Name,Choice 1,Choice 2\nInes,Kiln,Loom\nOmar,Loom,Mill\n";

Outcome WithWorkshops(const std::string& applicants, ImportOptions options = {}) {
  return Import({{"a", applicants}, {"p", kWorkshops}}, std::move(options));
}

TEST(EvidenceTest, ColumnsThatNameProgramsHoldChoicesUnderAnyHeading) {
  for (const char* text : {
           "nimi,0,1\nInes,Kiln,Loom\nOmar,Loom,Mill\n",
           "Nimi,Eka,Miksi,Toka\nInes,Kiln,savi,Loom\nOmar,Loom,lanka,Mill\n",
           "Name,Favourite,Second choice\nInes,Kiln,Loom\nOmar,Loom,Mill\n",
           "Name,First choice,Second choice (not your first)\nInes,Kiln,Loom\nOmar,Loom,Mill\n",
           "Name,Zweitwunsch,Erstwunsch\nInes,Loom,Kiln\nOmar,Mill,Loom\n",
           "Name,Current school,Eka,Toka\nInes,Mill,Kiln,Loom\nOmar,Kiln,Loom,Mill\n",
           "Nimi,Toiveet\nInes,Kiln;Loom\nOmar,Loom;Mill\n",
           "Name,Rank them (1 = best)\nInes,Kiln;Loom;\nOmar,Loom;Mill;\n",
           "rut,colegio,orden\nInes,Loom,2\nInes,Kiln,1\nOmar,Loom,1\nOmar,Mill,2\n",
           "Ines,Kiln\nInes,Loom\nOmar,Loom\nOmar,Mill\n",
           "Ines,Kiln,I like clay,Loom\nOmar,Loom,I weave,Mill\n",
           "Ines,Omar\nKiln,Loom\nLoom,Mill\n",
           "Place,Ines,Omar\n1st,Kiln,Loom\n2nd,Loom,Mill\n",
           "Ines Kiln Loom\nOmar Loom Mill\n",
           "Ines: Kiln, Loom\nOmar: Loom, Mill\n",
           "Name,Age,rank_Kiln,rank_Loom,rank_Mill\nInes,15,1,2,\nOmar,16,,1,2\n",
       }) {
    EXPECT_THAT(WithWorkshops(text).text, StartsWith(kTwoLists)) << text;
  }
}

TEST(EvidenceTest, AVetoOrASecondQuestionIsNoFurtherChoice) {
  for (const std::string headings : {"Wunsch,Auf keinen Fall", "Morning,Afternoon"}) {
    EXPECT_THAT(WithWorkshops("Name," + headings + "\nInes,Kiln,Loom\nOmar,Loom,Mill\n").text,
                AllOf(Not(StartsWith("Ines:")), HasSubstr("--applicant-columns")));
  }
}

TEST(EvidenceTest, ChoicesThatMayStartWithTheWorstAreRefused) {
  for (const std::string headings : {"Second favourite,Favourite", "Alternative,Main choice"}) {
    EXPECT_THAT(WithWorkshops("Name," + headings + "\nInes,Loom,Kiln\nOmar,Mill,Loom\n").text,
                AllOf(Not(StartsWith("Ines:")), HasSubstr("Ines: 1st Kiln, 2nd Loom")));
  }
  for (const std::string question : {"Rank from worst to best", "Rank (least preferred first)"}) {
    const std::string grid = absl::StrCat("Name,", question, " [Kiln],", question, " [Loom]\n");
    EXPECT_THAT(WithWorkshops(grid + "Ines,2,1\nOmar,1,2\n").text, HasSubstr("lower or higher"));
    EXPECT_THAT(WithWorkshops("Name," + question + "\nInes,Loom;Kiln\nOmar,Mill;Loom\n").text,
                HasSubstr("best first?"));
  }
  for (const std::string question : {"Rank from best to worst", "Rank at least two (best first)"}) {
    EXPECT_THAT(WithWorkshops("Name," + question + "\nInes,Kiln;Loom\nOmar,Loom;Mill\n").text,
                StartsWith(kTwoLists));
  }
}

TEST(EvidenceTest, AMeritIsReadByItsLegendOrElseQuestioned) {
  const auto read = [](const std::string& heading) {
    return WithWorkshops("Name," + heading + ",Choice 1\nInes,1,Kiln\nOmar,7,Kiln\n");
  };
  EXPECT_THAT(read("Merit (1 = best)").text, HasSubstr("Kiln*1: Ines Omar"));
  EXPECT_THAT(read("Merit (lower is better)").text, HasSubstr("Kiln*1: Ines Omar"));
  EXPECT_THAT(read("Merit (out of 100)").text, HasSubstr("Kiln*1: Omar Ines"));
  for (const char* heading :
       {"Merit list number", "Merit no.", "Merit (1 = paras)", "Merit (percentile rank)"}) {
    EXPECT_THAT(read(heading).text, HasSubstr("do lower or higher numbers come first")) << heading;
  }
  EXPECT_THAT(read("Academic merit").account, HasSubstr("give --merit-column"));
  const std::string four = "Name,Merit,Choice 1\nA,2,Kiln\nB,1,Kiln\nC,4,Kiln\nD,3,Kiln\n";
  EXPECT_THAT(WithWorkshops(four + "E,5,Kiln\n").account, HasSubstr("if 1 is the best"));
  EXPECT_THAT(WithWorkshops(four + "E,9,Kiln\n").account, Not(HasSubstr("if 1 is the best")));
}

TEST(EvidenceTest, ChoicesInNoOrderAreOneTie) {
  for (const std::string heading : {"Tick all that you would like", "Choices (in any order)"}) {
    EXPECT_THAT(WithWorkshops("Name," + heading + "\nInes,Kiln;Loom\nOmar,Loom;Mill\n").text,
                StartsWith("Ines: Kiln=1 Loom=1 |"));
  }
}

TEST(EvidenceTest, MarksOfLeaversThatAreReadAsProbabilitiesGetAWarning) {
  EXPECT_THAT(WithWorkshops("Name,Withdrawn,Choice 1\nInes,1,Kiln\nOmar,0,Kiln\n").account,
              HasSubstr("every row takes part"));
  EXPECT_THAT(WithWorkshops("Name,Dropout,Choice 1\nInes,0.1,Kiln\nOmar,0,Kiln\n").account,
              Not(HasSubstr("every row takes part")));
}

TEST(EvidenceTest, AnInstructionInTheHeadingGivesTheDirection) {
  std::string header = "Name";
  for (const char* name : {"Kiln", "Loom", "Mill"})
    absl::StrAppend(&header, ",Give 3 to your favourite [", name, "]");
  EXPECT_THAT(
      WithWorkshops(header + "\nInes,1,3,2\nOmar,3,2,1\n").market.applicants(0).preferences(),
      ::testing::ElementsAre("Loom", "Mill", "Kiln"));
}

TEST(EvidenceTest, AMaximumOfSomethingElseIsNoCapacity) {
  EXPECT_THAT(
      Import({{"a", kTwoRows},
              {"p", "Project,Max age,Seats taken,Seats\nKiln,14,0,1\nLoom,16,1,2\nMill,18,0,1\n"}})
          .text,
      HasSubstr("Loom*2"));
}

TEST(EvidenceTest, WithoutAFileOfProgramsOddListsAreAskedAbout) {
  EXPECT_THAT(Import({{"a", "Name,Choice 1\nInes,B1_B2\nOmar,B1\nPia,B2\n"}}).text,
              HasSubstr("may be one program or a list of several"));
  EXPECT_THAT(Import({{"a", "Name,Toiveet\nInes,\"Kiln, Loom\"\nOmar,\"Loom, Mill\"\n"}}).text,
              HasSubstr("--applicant-columns Toiveet"));
}

TEST(EvidenceTest, SeveralNamesInAChoiceAreATieUnlessTheyAreOneName) {
  const Files files = {{"a", "Name,1st,2nd\nInes,\"Art, craft\",\"Kiln, Art, craft; Loom\"\n"},
                       {"p", "Project\n\"Art, craft\"\nKiln\nLoom\n"}};
  EXPECT_THAT(Import(files).text, StartsWith("Ines: Art, craft=1 Kiln=2 Loom=2 |"));
}

TEST(EvidenceTest, TheChoicesShowWhichColumnHasTheProgramsIds) {
  EXPECT_THAT(Import({{"a", "Nimi,Eka,Toka\nInes,Kiln,Loom\nOmar,Loom,Mill\n"},
                      {"p", "ID,Otsikko,Capacity\n7,Kiln,1\n8,Loom,2\n9,Mill,1\n"}})
                  .text,
              AllOf(StartsWith(kTwoLists), HasSubstr("Loom*2")));
  EXPECT_THAT(
      Import({{"a", "Name,1st\nInes,P1: Kiln\n"}, {"p", "ID,Title\nP1,Kiln\nP2,Loom\n"}}).text,
      StartsWith("Ines: P1 |"));
}

TEST(EvidenceTest, AClassOrATimeIsNoId) {
  EXPECT_THAT(
      WithWorkshops("Klasse,Nachname,Vorname,Wahl 1\n7a,Roth,Ines,Kiln\n7a,Roth,Omar,Loom\n").text,
      StartsWith("Ines Roth: Kiln | Omar Roth: Loom |"));
  EXPECT_THAT(WithWorkshops("Aika,Nimi,1st\n2030-03-04 09:00,Ines,Kiln\n").text,
              StartsWith("Ines: Kiln |"));
  EXPECT_THAT(WithWorkshops("Etu,Suku,1st\nInes,Roth,Kiln\nInes,Vale,Loom\n",
                            {.applicants = {.id_column = "Etu+B"}})
                  .text,
              StartsWith("Ines Roth: Kiln | Ines Vale: Loom |"));
}

TEST(EvidenceTest, ADoubtShowsEachReadingWithTheFlagsThatGiveIt) {
  EXPECT_EQ(WithWorkshops("Name,Choice 1,Backup\nInes,Kiln,Loom\nOmar,Loom,Mill\n",
                          {.applicants = {.ignored_columns = {"C"}}})
                .text.substr(0, 24),
            "Ines: Kiln | Omar: Loom ");
  EXPECT_EQ(WithWorkshops("Name,Choice 1,Choice 2,Extra\nInes,Kiln,Loom,Mill\n").text,
            R"(a, row 1: there are programs under "Extra"; are these choices?
These were tried, and work; take the one that reads the row rightly:
  --applicant-columns 'Choice 1,Choice 2,Extra'   ->   1 applicant; Ines: 1st Kiln, 2nd Loom, 3rd Mill
  --applicant-ignore-columns Extra   ->   1 applicant; Ines: 1st Kiln, 2nd Loom
)");
}

TEST(EvidenceTest, RefusesWhatMayMatter) {
  struct Case {
    Files files;
    const char* words;
    ImportOptions options;
  };
  const std::string workshops = kWorkshops;
  const std::vector<Case> cases = {
      {{{"a", kTwoRows}, {"p", "id,xyz\nKiln,2\nLoom,3\nMill,1\n"}},
       "--capacity-column xyz   ->   Kiln (2 seats)"},
      {{{"a", "Name,Least liked,Most liked\nInes,Kiln,Loom\n"}, {"p", workshops}}, "best first?"},
      {{{"a", "Name,Aamu,Ilta\nInes,Kiln;Loom,Mill;Kiln\n"}, {"p", workshops}}, "can be read in"},
      {{{"a", "Name,Second choice,Third choice\nInes,Kiln,Loom\n"}}, "where is the first?"},
      {{{"a", "Kiln,Loom\nLoom,Mill\n"}, {"p", workshops}},
       "--applicant-id-column none   ->   2 applicants; 1: 1st Kiln"},
      {{{"a", kTwoRows}, {"p", "Project,Ranking\nKiln,Omar\nLoom,\nMill,Ines\n"}},
       "at most 0 of 2 applicants can be placed"},
      {{{"a", workshops}, {"p", kTwoRows}}, "--applicants p --programs a"},
      {{{"a", kTwoRows}}, "--values: this has no effect", {.values = Values::kScores}},
      {{{"a", kTwoRows}}, "--choice-group 2 has no effect", {.applicants = {.choice_group = 2}}},
      {{{"a", kTwoRows}}, "--capacity-column: this has no effect", {.capacity_column = "B"}},
      {{{"a", kTwoRows}}, "--merit-values: this has no effect", {.merit_values = Values::kRanks}},
      {{{"a", R"({"Ines": ["Kiln"]})"}},
       "--applicant-id-column: this has no effect",
       {.applicants = {.id_column = "A"}}},
  };
  for (const Case& each : cases) {
    const Outcome outcome = Import(each.files, each.options);
    EXPECT_TRUE(outcome.market.applicants().empty()) << each.words;
    EXPECT_THAT(outcome.text, HasSubstr(each.words));
  }
}

TEST(EvidenceTest, AFlagThatDoesNotWorkIsNotSuggested) {
  EXPECT_THAT(WithWorkshops("Name,Age,Height\nInes,15,160\nOmar,16,170\n").text,
              Not(HasSubstr("--")));
}

std::string GridUnder(const std::string& question,
                      const std::string& rows = "Ines,1,2,3\nOmar,3,1,2\n") {
  return absl::StrCat("Name,\"", question, " [Kiln]\",\"", question, " [Loom]\",\"", question,
                      " [Mill]\"\n", rows);
}

TEST(DirectionTest, FollowsTheEvidenceOrAsks) {
  for (const std::string& text :
       {GridUnder("Rank the projects"), GridUnder("Rate them (1 = best)"),
        GridUnder("Rank your top 3"), GridUnder("From best (1) to worst (3)"),
        GridUnder("Points, lower is better"), GridUnder("Rank the 3 best"),
        GridUnder("Projects", "Ines,1,2,3\nOmar,2,1,\n"),
        GridUnder("Projects", "Ines,1st,2nd,3rd\n")}) {
    EXPECT_THAT(WithWorkshops(text).text, StartsWith("Ines: Kiln Loom Mill |")) << text;
  }
  for (const std::string& text :
       {GridUnder("Rank them (3 = love it)"), GridUnder("Rank them, 1 being the least liked"),
        GridUnder("Your rating"), GridUnder("Higher is better"),
        GridUnder("Projects", "Ines,1 (no thanks),2,3 - Love it\n"),
        "3 = my favourite\n" + GridUnder("Projects")}) {
    EXPECT_THAT(WithWorkshops(text).text, StartsWith("Ines: Mill Loom Kiln |")) << text;
  }
  for (const std::string& text :
       {GridUnder("Projects"), GridUnder("Rate the projects"), GridUnder("Rank them (3 = paras)"),
        GridUnder("Projects", "Ines,1.3,2.7,4.1\n"), GridUnder("1 = best, 3 = best")}) {
    EXPECT_THAT(WithWorkshops(text).text,
                AllOf(HasSubstr("lower or higher"), HasSubstr("--applicant-values ranks"),
                      HasSubstr("--applicant-values scores")))
        << text;
  }
}

TEST(DirectionTest, WordsNeedAScaleAndTicksAreATie) {
  const std::string words = GridUnder("How keen?", "Ines,Fine,Love it,Never\n");
  EXPECT_THAT(WithWorkshops(words).text,
              HasSubstr("--applicant-scale 'Love it,Fine' --applicant-unacceptable Never"));
  EXPECT_THAT(
      WithWorkshops(words, {.applicants = {.unacceptable = "Never", .scale = {"love it", "fine"}}})
          .text,
      StartsWith("Ines: Loom Kiln |"));
  EXPECT_THAT(WithWorkshops("Name,Kiln,Loom,Mill\nInes,x,,x\n").text,
              StartsWith("Ines: Kiln=1 Mill=1 |"));
}

TEST(UnlistedTest, ComeLastOnBothSidesUnlessStruckOut) {
  const Outcome outcome = WithWorkshops(
      "Name,Merit,1st,Avoid\nInes,1,Kiln,Mill\nOmar,3,Loom,\nPia,2,,\n", {.accept_unlisted = true});
  EXPECT_EQ(outcome.text,
            "Ines: Kiln Loom | Omar: Loom=1 Kiln=2 Mill=2 | Pia: Kiln=1 Loom=1 Mill=1 | "
            "Kiln*1: Ines Omar Pia | Loom*2: Omar Pia Ines | Mill*1: Omar Pia");
  // A program that has turned an applicant down is not given her again.
  EXPECT_EQ(Import({{"a", "Name,1st\nInes,Kiln\nOmar,Loom\n"},
                    {"p", "Project,Ranking\nKiln,Omar\nLoom,Ines;Omar\n"}},
                   {.accept_unlisted = true})
                .text,
            "Ines: Kiln Loom | Omar: Loom Kiln | Kiln: Omar | Loom: Omar Ines");
}

TEST(RefusalTest, FitsOneScreenAndNamesTheCause) {
  std::string rows = "Name,Choice 1,Choice 2\n";
  for (int i = 0; i < 6000; ++i) absl::StrAppend(&rows, "s", i % 5990, ",W", i, ",V", i, "\n");
  v1::Market market;
  Account account;
  const absl::Status status =
      ImportMarket({{"a"}, {"p"}}, market, account,
                   [&](const std::string& path) { return path == "a" ? rows : kWorkshops; });
  const std::vector<std::string> lines = RefusalLines(status, Detail::kOneScreen);
  EXPECT_LE(lines.size(), 16);
  EXPECT_THAT(lines, testing::IsSupersetOf({HasSubstr(R"("s0" appears twice)"),
                                            HasSubstr("and 5 more faults of this kind"),
                                            HasSubstr(R"(no program "W0")"),
                                            HasSubstr("Likely cause: a calls the programs")}));
}

}  // namespace
}  // namespace steadymatch::formats
