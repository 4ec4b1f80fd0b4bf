// A matrix has names across its header, bare or within a form's question, and values below them.

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "steadymatch/client/formats/detect/layouts/grid_title.h"
#include "steadymatch/client/formats/detect/proposals.h"
#include "steadymatch/client/formats/lists/pair_values.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// The columns under one question, or under none.
struct Grid {
  void Add(int column, std::string_view name) {
    columns.push_back(column);
    names.push_back(name);
  }

  std::vector<int> columns;
  std::vector<std::string_view> names;
  std::vector<std::string> questions;
  bool is_bracketed = false;
};

bool IsKnown(const Reading& reading, std::string_view name) {
  return reading.other_names.contains(name) || reading.own_names.contains(name);
}

bool HasKnownName(const Reading& reading, const Grid& grid) {
  return std::ranges::any_of(grid.names,
                             [&](std::string_view name) { return IsKnown(reading, name); });
}

bool HoldsValues(const Survey& survey, int column) {
  return survey.look(column).holds_values || survey.look(column).cell_count == 0;
}

// Ticks, or words such as "Very interested".
bool HoldsScaleWords(const Survey& survey, const std::vector<int>& columns) {
  const Unacceptable unacceptable(survey.reading().side().unacceptable);
  const auto has_names = [&](int column) { return survey.look(column).NamesOthers(); };
  return std::ranges::none_of(columns, has_names) &&
         !ScaleWordsIn(survey.sheet(), columns, unacceptable).empty();
}

// The columns whose titles have a question, by question.
std::vector<Grid> FindQuestions(const Survey& survey, const std::vector<int>& columns) {
  const Sheet& sheet = survey.sheet();
  std::vector<Grid> grids;
  std::map<std::pair<std::string_view, std::string_view>, size_t> indices;
  for (const int column : columns) {
    const GridTitle title = SplitGridTitle(sheet.title(column), survey.reading());
    if (!title.has_question()) continue;
    const auto [entry, is_new] = indices.try_emplace({title.before, title.after}, grids.size());
    if (is_new) {
      grids.push_back({.questions = {std::string(title.before).append(title.after)},
                       .is_bracketed = title.is_bracketed()});
    }
    grids[entry->second].Add(column, title.name);
  }
  // A misspelt name still belongs to its question, so that it is reported.
  for (const int column : columns) {
    const std::string_view title = sheet.title(column);
    if (SplitGridTitle(title, survey.reading()).has_question()) continue;
    for (const auto& [question, index] : indices) {
      const auto& [before, after] = question;
      if (title.size() <= before.size() + after.size() || !title.starts_with(before) ||
          !title.ends_with(after)) {
        continue;
      }
      grids[index].Add(column,
                       title.substr(before.size(), title.size() - before.size() - after.size()));
      break;
    }
  }
  std::erase_if(grids, [](const Grid& grid) { return grid.columns.size() < 2; });
  return grids;
}

// Once every name has its column, further numbers are something else, such as an age. But a column
// beside them with the same values may be a program that the other file lacks, and has to be
// reported.
Grid WithLookalikes(const Sheet& sheet, const Grid& known, const Grid& all) {
  std::set<std::string_view> values;
  for (const int column : known.columns)
    std::ranges::copy(sheet.Sample(column), std::inserter(values, values.end()));
  Grid kept;
  for (const int column : all.columns) {
    const bool is_beside =
        column >= known.columns.front() - 1 && column <= known.columns.back() + 1;
    const bool is_alike = is_beside && !HeadsFacts(sheet.heading(column)) &&
                          ShareOf(sheet.Sample(column), [&](std::string_view text) {
                            return values.contains(text);
                          }) >= 0.5;
    if (is_alike || std::ranges::binary_search(known.columns, column))
      kept.Add(column, sheet.title(column));
  }
  return kept;
}

Grid FindBareColumns(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  const Reading& reading = survey.reading();
  const std::vector<int> unused = sheet.Unused();
  // Numbered rows have their ids first, unless a heading says that they are elsewhere.
  const bool has_id_elsewhere = survey.given_id() || std::ranges::any_of(unused, [&](int column) {
                                  return sheet.heading(column).IsOnly(kRoleWords | kLabelWords);
                                });
  Grid grid;
  Grid known;
  for (const int column : std::span(unused).subspan(has_id_elsewhere || unused.empty() ? 0 : 1)) {
    const std::string_view title = sheet.title(column);
    const Heading& heading = sheet.heading(column);
    const bool is_aside =
        heading.IsOnly(kLabelWords | kRoleWords | kTimeWord | kRemarkWord | kTotalWord |
                       kMeritWord | kScoreWord | kMinimumWord | kCapacityWord);
    if (IsKnown(reading, title)) {
      if (survey.look(column).NamesOthers() ||
          (!HoldsValues(survey, column) && heading.IsFamiliar()))
        continue;
      known.Add(column, title);
      grid.Add(column, title);
    } else if (!title.empty() && !is_aside && HoldsValues(survey, column) &&
               !sheet.IsTime(column)) {
      grid.Add(column, title);
    }
  }
  const bool is_complete =
      !known.columns.empty() && known.columns.size() == reading.other_names.size();
  return is_complete ? WithLookalikes(sheet, known, grid) : grid;
}

// A long grid may be spread over several questions, each with names of its own.
void MergePages(const Sheet& sheet, std::vector<Grid>& grids) {
  if (grids.size() < 2) return;
  Grid whole{.is_bracketed = true};
  for (const Grid& grid : grids) {
    if (!grid.is_bracketed || HoldRankings(sheet, grid.columns)) return;
    for (size_t i = 0; i < grid.columns.size(); ++i) whole.Add(grid.columns[i], grid.names[i]);
    whole.questions.push_back(grid.questions[0]);
  }
  if (std::set(whole.names.begin(), whole.names.end()).size() == whole.names.size())
    grids = {whole};
}

// A column of the same question belongs to the grid even if it is mostly words, such as "Not
// interested". They get a fault when they are read.
std::vector<int> ColumnsOfQuestionsWithValues(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  const auto title_of = [&](int column) {
    return SplitGridTitle(sheet.title(column), survey.reading());
  };
  std::set<std::pair<std::string_view, std::string_view>> questions;
  for (const int column : sheet.Unused()) {
    const auto is_rank = [](std::string_view text) {
      return !IsNumber(text) && ParseOrdinal(text);
    };
    if (!survey.look(column).holds_values && std::ranges::none_of(sheet.Sample(column), is_rank))
      continue;
    if (const GridTitle title = title_of(column); title.has_question())
      questions.insert({title.before, title.after});
  }
  return sheet.Unused([&](int column) {
    if (HoldsValues(survey, column)) return true;
    const GridTitle title = title_of(column);
    return questions.contains({title.before, title.after}) &&
           (IsKnown(survey.reading(), title.name) ||
            (title.is_bracketed() && std::ranges::any_of(sheet.Sample(column), IsValue)));
  });
}

std::vector<Grid> FindGrids(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  const Reading& reading = survey.reading();
  if (const std::vector<int>& given = survey.given_columns(); !given.empty()) {
    std::vector<Grid> grids = FindQuestions(survey, given);
    MergePages(sheet, grids);
    if (grids.size() == 1 && grids[0].columns.size() == given.size()) return grids;
    Grid grid;
    for (const int column : given) grid.Add(column, sheet.title(column));
    return {grid};
  }
  std::vector<Grid> grids = FindQuestions(survey, ColumnsOfQuestionsWithValues(survey));
  const auto is_blank = [&](const Grid& grid) {
    return std::ranges::all_of(grid.columns,
                               [&](int column) { return survey.look(column).cell_count == 0; });
  };
  std::erase_if(grids, is_blank);
  const Grid bare = FindBareColumns(survey);
  if (grids.empty() && !HasKnownName(reading, bare)) {
    grids = FindQuestions(survey, sheet.Unused());
    std::erase_if(grids, [&](const Grid& grid) {
      return !HoldsScaleWords(survey, grid.columns) || IsValue(grid.names[0]);
    });
  }
  const auto is_unknown = [&](const Grid& grid) { return !HasKnownName(reading, grid); };
  if (!is_unknown(bare) || !std::ranges::all_of(grids, is_unknown))
    std::erase_if(grids, is_unknown);
  MergePages(sheet, grids);
  const bool is_known_bare = reading.other_names.Share(bare.names) >= 0.5;
  if ((grids.empty() || is_known_bare) && !bare.columns.empty()) grids.push_back(bare);
  return grids;
}

// By the corner ("Student \ Project") and the names in the other file. Both if these fit both ways.
std::vector<Layout> Orientations(const Survey& survey, const TablePlan& plan) {
  if (survey.layout() != Layout::kDetect) return {survey.layout()};
  if (plan.id.parts.empty()) return {Layout::kMatrix};
  const Sheet& sheet = survey.sheet();
  const Reading& reading = survey.reading();
  std::vector<std::string_view> down;
  for (const int row : sheet.rows()) down.push_back(sheet.cell(row, plan.id.first()));
  const double upright = reading.own_names.Share(down) + reading.other_names.Share(plan.names);
  const double transposed = reading.own_names.Share(plan.names) + reading.other_names.Share(down);
  // "1, 2" above "2, 4" has capacities, if no applicant is among these numbers.
  const bool names_applicants =
      reading.other_names.Share(plan.names) + reading.other_names.Share(down) > 0;
  if (reading.role == Role::kProgram && IsNumber(plan.names[0]) && !names_applicants &&
      !reading.own_names.empty())
    return {};
  const Heading& corner = sheet.heading(plan.id.first());
  if (corner.role && corner.Names(*corner.role, true) && std::abs(upright - transposed) < 0.5) {
    return {corner.role == reading.role ? Layout::kMatrix : Layout::kTransposed};
  }
  if (upright == transposed && upright > 0) return {Layout::kMatrix, Layout::kTransposed};
  return {upright >= transposed ? Layout::kMatrix : Layout::kTransposed};
}

Support SupportOfGrid(const Survey& survey, const Grid& grid) {
  if (!survey.given_columns().empty()) return Support::kFlags;
  const bool has_values = std::ranges::any_of(
      grid.columns, [&](int column) { return survey.look(column).holds_values; });
  const bool has_words_for_names = !IsValue(grid.names[0]);
  if (has_values && has_words_for_names && !grid.questions.empty() &&
      IsGridOfNames(survey.sheet().title(grid.columns[0]))) {
    return Support::kHeadings;
  }
  const bool is_known = HasKnownName(survey.reading(), grid);
  return is_known && (has_words_for_names || !grid.questions.empty()) ? Support::kCells
                                                                      : Support::kShape;
}

bool MayBeMatrix(const Survey& survey, const Grid& grid) {
  const Reading& reading = survey.reading();
  if (survey.layout() != Layout::kDetect || HasKnownName(reading, grid)) return true;
  // Programs have all kinds of numbers beside them.
  const bool has_evidence = !reading.other_names.empty() || !reading.own_names.empty();
  if (grid.columns.size() < 2 || (reading.role == Role::kProgram && has_evidence)) return false;
  if (survey.given_columns().empty()) return true;
  const int first = grid.columns[0];
  return !reading.side().scale.empty() ||
         (survey.look(first).holds_values && !survey.sheet().heading(first).IsChoice());
}

}  // namespace

Proposals ProposeMatrix(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  const Role role = survey.reading().role;
  if (!sheet.has_header() ||
      (!survey.Allows(Layout::kMatrix) && !survey.Allows(Layout::kTransposed)))
    return {};
  Proposals proposals;
  int group = 0;
  for (const Grid& grid : FindGrids(survey)) {
    ++group;
    std::optional<Proposal> proposal =
        MayBeMatrix(survey, grid)
            ? Propose(survey, Layout::kMatrix, grid.columns, SupportOfGrid(survey, grid))
            : std::nullopt;
    if (!proposal) continue;
    TablePlan& plan = proposal->plan;
    // Whichever side the rows are, their ids come first.
    const std::vector<int> others = survey.ColumnsNaming(Opposite(role));
    if (!survey.given_id() && grid.questions.empty() && !others.empty() &&
        survey.ColumnsNaming(role).empty()) {
      plan.id = {{others[0]}};
    }
    plan.names = grid.names;
    plan.clues.headings = grid.questions;
    if (!plan.id.parts.empty()) plan.clues.headings.emplace_back(sheet.title(plan.id.first()));
    if (!grid.questions.empty()) proposal->group = group;
    for (const Layout layout : Orientations(survey, plan)) {
      proposals.emplace_back(*proposal).plan.layout = layout;
    }
  }
  SelectGroup(survey, proposals);
  return proposals;
}

}  // namespace steadymatch::formats
