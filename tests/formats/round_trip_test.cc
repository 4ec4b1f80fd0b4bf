#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "steadymatch/tests/formats/forms.h"
#include "steadymatch/tests/formats/import_support.h"
#include "steadymatch/tests/support/seeds.h"

namespace steadymatch::formats {
namespace {

// One side of a market. ranks[i][j] is agent i's dense rank for the other side's j, or 0.
struct RandomSide {
  std::string noun;
  std::vector<std::string> ids;
  std::vector<std::vector<int>> ranks;

  // The other side's indices, in ties, best first.
  std::vector<std::vector<int>> Ties(size_t agent) const {
    std::vector<std::vector<int>> ties(std::ranges::max(ranks[agent]));
    for (int other = 0; other < std::ssize(ranks[agent]); ++other) {
      if (ranks[agent][other] > 0) ties[ranks[agent][other] - 1].push_back(other);
    }
    return ties;
  }
};

enum class Shape { kWide, kList, kLong, kMatrix, kTransposed, kJson, kYaml };

class RandomMarket {
 public:
  explicit RandomMarket(int seed) : random_(seed), has_ties_(seed % 2 == 0) {
    applicants_ = {"Student", Ids({"Zoë ", "00", "O'Neil, A", "s"}, 3 + Below(6))};
    programs_ = {"Project", Ids({"Café ", "Lab (wet) ", "Session 1.", "p"}, 2 + Below(4))};
    applicants_.ranks.assign(applicants_.ids.size(), std::vector<int>(programs_.ids.size()));
    programs_.ranks.assign(programs_.ids.size(), std::vector<int>(applicants_.ids.size()));
    for (size_t i = 0; i < applicants_.ids.size(); ++i) {
      for (size_t j = 0; j < programs_.ids.size(); ++j) {
        applicants_.ranks[i][j] = programs_.ranks[j][i] = i == 0 || j == 0 || Below(3) > 0;
      }
    }
    Rank(applicants_);
    Rank(programs_);
  }

  std::string Expected() const {
    std::vector<std::string> agents;
    for (const auto& [side, other] :
         {std::pair(&applicants_, &programs_), std::pair(&programs_, &applicants_)}) {
      for (size_t i = 0; i < side->ids.size(); ++i) {
        const std::vector<std::vector<int>> ties = side->Ties(i);
        const bool strict =
            std::ranges::all_of(ties, [](const auto& tie) { return tie.size() == 1; });
        std::string text = side->ids[i] + (side == &programs_ ? absl::StrCat("*", i) : "") + ":";
        for (size_t rank = 0; rank < ties.size(); ++rank) {
          for (const int j : ties[rank])
            absl::StrAppend(&text, " ", other->ids[j], strict ? "" : absl::StrCat("=", rank + 1));
        }
        agents.push_back(text);
      }
    }
    return absl::StrJoin(agents, " | ");
  }

  // Each file in a layout and a form of its own.
  Files Save() {
    Grid capacities = {{"Project", "Capacity"}};
    for (size_t i = 0; i < programs_.ids.size(); ++i)
      capacities.push_back({programs_.ids[i], absl::StrCat(i)});
    return {SaveSide("a", applicants_, programs_),
            SaveSide("p", programs_, applicants_),
            {"c", SaveGrid(capacities, 2)}};
  }

 private:
  int Below(int bound) { return static_cast<int>(random_() % bound); }

  std::vector<std::string> Ids(const std::vector<std::string>& stems, int count) {
    std::vector<std::string> ids(count);
    for (int i = 0; i < count; ++i) ids[i] = absl::StrCat(stems[Below(4)], i + 1);
    return ids;
  }

  void Rank(RandomSide& side) {
    for (std::vector<int>& ranks : side.ranks) {
      std::vector<int*> listed;
      for (int& rank : ranks) {
        if (rank > 0) listed.push_back(&rank);
      }
      std::ranges::shuffle(listed, random_);
      int last = 0;
      for (int* rank : listed) *rank = last += last == 0 || !has_ties_ || Below(2) == 0;
    }
  }

  static std::string Score(int rank) { return rank == 0 ? "" : absl::StrCat(1 - rank / 20.0); }

  static std::vector<std::string> Items(const RandomSide& side, const RandomSide& other,
                                        size_t agent, const std::string& quote,
                                        const std::string& separator) {
    std::vector<std::string> items;
    for (const std::vector<int>& tie : side.Ties(agent)) {
      const std::string text = absl::StrJoin(tie, separator, [&](std::string* out, int j) {
        absl::StrAppend(out, quote, other.ids[j], quote);
      });
      items.push_back(tie.size() > 1 ? "[" + text + "]" : text);
    }
    return items;
  }

  static Grid MatrixGrid(const RandomSide& side, const RandomSide& other, bool transposed) {
    const RandomSide& down = transposed ? other : side;
    const RandomSide& across = transposed ? side : other;
    Grid grid = {{down.noun}};
    grid[0].insert(grid[0].end(), across.ids.begin(), across.ids.end());
    for (size_t i = 0; i < down.ids.size(); ++i) {
      grid.push_back({down.ids[i]});
      for (size_t j = 0; j < across.ids.size(); ++j)
        grid.back().push_back(Score(transposed ? side.ranks[j][i] : side.ranks[i][j]));
    }
    return grid;
  }

  static Grid ListGrid(const RandomSide& side, const RandomSide& other, Shape shape) {
    Grid grid = {{side.noun}};
    if (shape == Shape::kList) grid[0].emplace_back("Preferences");
    if (shape == Shape::kLong) grid[0].insert(grid[0].end(), {other.noun, "Rank"});
    for (size_t j = 0; shape == Shape::kWide && j < other.ids.size(); ++j)
      grid[0].push_back(absl::StrCat("Choice ", j + 1));
    for (size_t i = 0; i < side.ids.size(); ++i) {
      std::vector<std::string> row = Items(side, other, i, shape == Shape::kList ? "\"" : "", "; ");
      if (shape == Shape::kList) row = {"[" + absl::StrJoin(row, "; ") + "]"};
      row.insert(row.begin(), side.ids[i]);
      if (shape != Shape::kLong) grid.push_back(row);
      for (size_t j = 0; shape == Shape::kLong && j < other.ids.size(); ++j) {
        if (side.ranks[i][j] > 0)
          grid.push_back({side.ids[i], other.ids[j], absl::StrCat(side.ranks[i][j])});
      }
    }
    return grid;
  }

  Files::value_type SaveSide(const std::string& name, const RandomSide& side,
                             const RandomSide& other) {
    const auto shape = static_cast<Shape>(has_ties_ ? 1 + Below(6) : Below(7));
    if (shape == Shape::kMatrix || shape == Shape::kTransposed)
      return {name, SaveGrid(MatrixGrid(side, other, shape == Shape::kTransposed), 1)};
    if (shape != Shape::kJson && shape != Shape::kYaml)
      return {name, SaveGrid(ListGrid(side, other, shape), 99)};
    std::vector<std::string> lines(side.ids.size());
    for (size_t i = 0; i < lines.size(); ++i)
      lines[i] = "\"" + side.ids[i] + "\": [" +
                 absl::StrJoin(Items(side, other, i, "\"", ", "), ", ") + "]";
    if (shape == Shape::kYaml) return {name + ".yaml", SaveText(absl::StrJoin(lines, "\n"))};
    return {name, SaveText("{" + absl::StrJoin(lines, ",\n") + "}")};
  }

  std::string SaveGrid(Grid grid, size_t heading_count) {
    for (size_t i = 0; i < std::min(heading_count, grid[0].size()); ++i) {
      if (Below(3) == 0) absl::AsciiStrToUpper(&grid[0][i]);
    }
    const char delimiter = ",;\t"[Below(3)];
    const bool as_xlsx = Below(5) == 0;
    const bool decimal_commas = !as_xlsx && Below(2) == 0;
    const bool padded = Below(3) == 0;
    const bool indented = Below(5) == 0;
    for (std::vector<std::string>& row : grid) {
      for (std::string& cell : row) {
        if (decimal_commas && cell.starts_with("0.")) cell[1] = ',';
        if (padded) cell = absl::StrCat(" ", cell, "\u00A0");
      }
      if (indented) row.insert(row.begin(), "");
    }
    if (Below(3) == 0) grid.insert(grid.begin() + 2, {"", ""});
    if (Below(3) == 0) grid.insert(grid.begin(), {{"Allocation, spring; draft"}, {}});
    if (as_xlsx) return ToXlsx({{"Sheet1", SheetXml(grid)}});
    const std::string line_end = std::vector{"\n", "\r\n", "\r"}[Below(3)];
    const std::string sep_line = Below(5) == 0 ? std::string("sep=") + delimiter + line_end : "";
    return SaveText(sep_line + ToCsv(grid, delimiter, line_end));
  }

  std::string SaveText(std::string text) {
    const std::string encoding =
        std::vector{"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"}[Below(4)];
    if (encoding.starts_with("UTF")) {
      if (Below(2) == 0) text.insert(0, "\uFEFF");
      if (Below(3) == 0) absl::StrReplaceAll({{"é", "e\u0301"}, {"ë", "e\u0308"}}, &text);
    }
    return Encode(text, encoding.c_str());
  }

  std::mt19937 random_;
  bool has_ties_;
  RandomSide applicants_;
  RandomSide programs_;
};

TEST(RoundTripTest, EveryLayoutInEveryFormGivesTheMarketBack) {
  for (int seed = 0; seed < support::SeedCount(600); ++seed) {
    RandomMarket market(seed);
    const Files files = market.Save();
    const Outcome outcome = Import(files);
    ASSERT_EQ(outcome.text, market.Expected()) << "seed " << seed << "\n"
                                               << outcome.account << testing::PrintToString(files);
  }
}

}  // namespace
}  // namespace steadymatch::formats
