// Random markets under random headings, among other columns and in any order. Each must be read
// rightly or refused, and most must be read.

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "steadymatch/tests/formats/forms.h"
#include "steadymatch/tests/formats/import_support.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::formats {
namespace {

using Texts = std::vector<std::string>;

// A heading with the cells below it.
using Column = Texts;

class SurveyedMarket {
 public:
  explicit SurveyedMarket(int seed) : random_(seed) {
    const int program_style = Below(4);
    for (int i = 0, count = 3 + Below(7); i < count; ++i) {
      const Texts styles = {Word() + Word(), absl::StrCat("P", i + 1), absl::StrCat(i + 1),
                            absl::StrCat(Word(), " ", Word(), " (", Word(), ")")};
      programs_.push_back(styles[program_style]);
      capacities_.push_back(1 + Below(9));
    }
    const int applicant_style = Below(3);
    const int longest = 2 + Below(std::min<int>(std::ssize(programs_) - 1, 4));
    const bool are_ragged = Below(2) == 0;
    for (int i = 0, count = 3 + Below(Below(2) == 0 ? 5 : 40); i < count; ++i) {
      const Texts styles = {Word() + " " + Word() + Word(), absl::StrCat("s", i + 1),
                            absl::StrCat(7001 + i)};
      applicants_.push_back(styles[applicant_style]);
      std::vector<int>& list = lists_.emplace_back(programs_.size());
      std::iota(list.begin(), list.end(), 0);
      std::ranges::shuffle(list, random_);
      list.resize(are_ragged && i > 0 ? 1 + Below(longest) : longest);
    }
  }

  Files Save() {
    const int layout = Below(7);
    Grid applicants;
    if (layout <= 1) applicants = Wide();
    if (layout == 2) applicants = Headerless();
    if (layout == 3) applicants = WholeLists();
    if (layout == 4) applicants = Long();
    if (layout == 5) applicants = Matrix();
    if (layout == 6) applicants = Vertical();
    return {{"a.csv", ToCsv(applicants, ",;\t"[Below(3)])},
            {Below(3) == 0 ? "c.csv" : "p.csv", ToCsv(Programs())}};
  }

  // An applicant may go by her id, or by her e-mail address.
  bool IsReadRightly(const v1::Market& market) const {
    if (market.applicants_size() != std::ssize(applicants_) ||
        market.programs_size() != std::ssize(programs_))
      return false;
    for (int i = 0; i < market.programs_size(); ++i) {
      if (market.programs(i).id() != programs_[i] ||
          market.programs(i).capacity() != capacities_[i])
        return false;
    }
    return std::ranges::all_of(market.applicants(), [&](const v1::Applicant& applicant) {
      for (size_t i = 0; i < applicants_.size(); ++i) {
        if (applicant.id() != applicants_[i] && applicant.id() != Email(i)) continue;
        return applicant.costs().empty() && std::ranges::equal(applicant.preferences(), Names(i));
      }
      return false;
    });
  }

 private:
  int Below(int bound) { return static_cast<int>(random_() % bound); }
  std::string OneOf(const Texts& texts) { return texts[Below(static_cast<int>(texts.size()))]; }

  // Of no language.
  std::string Word() {
    std::string word(1, "BGJKVZ"[Below(6)]);
    for (int i = 0; i < 3; ++i) word += {"aeiou"[Below(5)], "bgjkvz"[Below(6)]};
    return word;
  }

  static std::string Email(size_t applicant) {
    return absl::StrCat("u", applicant, "@example.org");
  }

  Texts Names(size_t applicant) const {
    Texts names;
    for (const int program : lists_[applicant]) names.push_back(programs_[program]);
    return names;
  }

  template <typename Cell>
  Column ColumnOf(std::string heading, Cell cell) {
    Column column = {std::move(heading)};
    for (size_t i = 0; i < applicants_.size(); ++i) column.push_back(cell(i));
    return column;
  }

  Column Ids() {
    return ColumnOf(OneOf({"Name", "Student", "ID", "Student ID", "Your name", Word(), Word()}),
                    [&](size_t i) { return applicants_[i]; });
  }

  std::string OrUnknown(const std::string& heading) { return Below(2) == 0 ? heading : Word(); }

  // What forms and registers have beside the choices.
  std::vector<Column> Extras() {
    std::vector<Column> extras = {
        ColumnOf(OrUnknown("Timestamp"),
                 [&](size_t i) { return absl::StrCat("3/4/2030 9:", 10 + i, ":00"); }),
        ColumnOf(OrUnknown("E-mail"), Email),
        ColumnOf(OrUnknown("Class"), [&](size_t) { return OneOf({"7a", "7b"}); }),
        ColumnOf(OrUnknown("Year"), [&](size_t) { return OneOf({"1", "2", "3"}); }),
        ColumnOf(OrUnknown("Age"), [&](size_t) { return absl::StrCat(15 + Below(4)); }),
        ColumnOf(OrUnknown("Vegetarian?"), [&](size_t) { return OneOf({"yes", "no"}); }),
        ColumnOf(OrUnknown("Comments"),
                 [&](size_t) { return OneOf({"", "", "I like " + Word() + " a lot"}); }),
        ColumnOf("Dietary preferences",
                 [&](size_t) { return OneOf({"", "no nuts", "halal; no eggs"}); }),
        ColumnOf("Current school", [&](size_t) { return OneOf(programs_); })};
    std::ranges::shuffle(extras, random_);
    extras.resize(Below(5));
    return extras;
  }

  static Grid GridOf(const std::vector<Column>& columns) {
    Grid grid(columns[0].size());
    for (size_t row = 0; row < grid.size(); ++row) {
      for (const Column& column : columns) grid[row].push_back(column[row]);
    }
    return grid;
  }

  // Under an unknown heading the ids come first, as nothing else could tell them from a remark.
  Grid Arrange(const std::vector<Column>& preferences, bool may_shuffle) {
    std::vector<Column> columns = Extras();
    const Column ids = Ids();
    const bool is_headed = ids[0].size() != Word().size() || ids[0] == "Student";
    columns.insert(columns.begin() + Below(static_cast<int>(columns.size()) + 1),
                   preferences.begin(), preferences.end());
    if (may_shuffle && Below(2) == 0) std::ranges::shuffle(columns, random_);
    columns.insert(is_headed && Below(3) == 0 ? columns.end() : columns.begin(), ids);
    return GridOf(columns);
  }

  std::vector<Column> ChoiceColumns(const Texts& headings) {
    std::vector<Column> columns;
    columns.reserve(lists_[0].size());
    for (size_t place = 0; place < lists_[0].size(); ++place) {
      columns.push_back(ColumnOf(headings[place], [&](size_t i) {
        return place < lists_[i].size() ? programs_[lists_[i][place]] : "";
      }));
    }
    return columns;
  }

  Grid Wide() {
    const int style = Below(6);
    const std::string stem = OneOf({"Choice ", "Wahl ", "Pref", Word() + " ", Word() + "_", ""});
    Texts headings = {"First choice", "Second choice", "Third choice", "Fourth choice",
                      "Fifth choice"};
    for (int place = 0; place < 5; ++place) {
      if (style <= 1) headings[place] = absl::StrCat(stem, place + style);
      if (style == 2) headings[place] = Word();
      if (style == 3) headings[place] = "Pick your projects [" + headings[place] + "]";
    }
    if (style == 4) headings[0] = OneOf({"Favourite", "Top choice", Word()});
    return Arrange(ChoiceColumns(headings), /*may_shuffle=*/style != 2 && style != 4);
  }

  Grid Headerless() {
    Grid grid;
    for (size_t i = 0; i < applicants_.size(); ++i) {
      grid.push_back(Names(i));
      grid.back().insert(grid.back().begin(), applicants_[i]);
    }
    return grid;
  }

  Grid Vertical() {
    Grid grid = {applicants_};
    for (const Column& column : ChoiceColumns(Texts(5)))
      grid.emplace_back(column.begin() + 1, column.end());
    return grid;
  }

  Grid WholeLists() {
    const std::string separator = OneOf({";", "; ", ", ", " > ", "|"});
    const std::string heading =
        OneOf({"Preferences", "Please rank the projects", "Order them (1 = best)", Word()});
    return Arrange(
        {ColumnOf(heading, [&](size_t i) { return absl::StrJoin(Names(i), separator); })}, true);
  }

  Grid Long() {
    const bool is_rating = Below(3) == 0;
    const Grid wide = Arrange({}, true);
    Grid grid = {wide[0]};
    grid[0].push_back(OrUnknown("Project"));
    grid[0].push_back(OrUnknown(is_rating ? "Score" : "Rank"));
    for (size_t i = 0; i < applicants_.size(); ++i) {
      for (size_t place = 0; place < lists_[i].size(); ++place) {
        grid.push_back(wide[i + 1]);
        grid.back().push_back(programs_[lists_[i][place]]);
        grid.back().push_back(absl::StrCat(is_rating ? lists_[0].size() - place : place + 1));
      }
    }
    if (Below(2) == 0) std::shuffle(grid.begin() + 1, grid.end(), random_);
    return grid;
  }

  Grid Matrix() {
    const bool is_rating = Below(2) == 0;
    const size_t top = lists_[0].size();
    const std::string question =
        is_rating ? OneOf({Word(), absl::StrCat("Rank them (", top, " = best)"), "Your rating",
                           "Projects (1 = least liked)"})
                  : OneOf({Word(), "Rate them (1 = best)", "Rank the projects", "Your top 3"});
    const std::string form = OneOf({"N", "Q [N]", "Q - N", "Q: N"});
    std::vector<Column> columns;
    for (int program = 0; program < std::ssize(programs_); ++program) {
      const std::string heading =
          absl::StrReplaceAll(form, {{"Q", question}, {"N", programs_[program]}});
      columns.push_back(ColumnOf(heading, [&](size_t i) -> std::string {
        const size_t place = std::ranges::find(lists_[i], program) - lists_[i].begin();
        if (place == lists_[i].size()) return "";
        return absl::StrCat(is_rating ? top - place : place + 1);
      }));
    }
    return Arrange(columns, true);
  }

  Grid Programs() {
    std::vector<Column> columns = {{OrUnknown("Capacity")}, {OrUnknown("Teacher")}, {"Room"}};
    Column ids = {OrUnknown("Project")};
    for (size_t i = 0; i < programs_.size(); ++i) {
      ids.push_back(programs_[i]);
      columns[0].push_back(absl::StrCat(capacities_[i]));
      columns[1].push_back("Dr " + Word());
      columns[2].push_back(absl::StrCat(101 + i));
    }
    columns.resize(1 + Below(3));
    std::ranges::shuffle(columns, random_);
    columns.insert(columns.begin(), ids);
    Grid grid = GridOf(columns);
    if (columns.size() == 2 && Below(3) == 0) grid.erase(grid.begin());
    return grid;
  }

  std::mt19937 random_;
  Texts programs_;
  std::vector<int> capacities_;
  Texts applicants_;
  std::vector<std::vector<int>> lists_;  // The first is among the longest.
};

TEST(AnyHeadingsTest, EachMarketIsReadRightlyOrRefused) {
  const int markets = support::SeedCount(support::kIsSanitized ? 800 : 2000);
  int read = 0;
  int cured = 0;
  for (int seed = 0; seed < markets; ++seed) {
    SurveyedMarket market(seed);
    const Files files = market.Save();
    const Outcome outcome = Import(files);
    if (outcome.market.applicants().empty()) {
      cured += outcome.text.find("   ->   ") != std::string::npos;
      continue;
    }
    ++read;
    ASSERT_TRUE(market.IsReadRightly(outcome.market))
        << "seed " << seed << "\n"
        << outcome.account << testing::PrintToString(files);
  }
  // Half of the headings, those of capacities and ratings too, mean nothing.
  EXPECT_GT(read, markets / 2);
  EXPECT_GT(read + cured, markets * 98 / 100);
}

}  // namespace
}  // namespace steadymatch::formats
