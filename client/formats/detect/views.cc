#include "steadymatch/client/formats/detect/views.h"

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/decode/unparted_lines.h"
#include "steadymatch/client/formats/sheet/header_row.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

enum class FirstRow { kHeader, kData, kUnclear };

bool IsTextNaming(std::string_view text, const NameSet& names) {
  if (text.empty() || IsNumber(text) || names.empty()) return false;
  return names.contains(text) || names.Split(text.substr(0, 400)).known_share >= 0.6;
}

// Whether the other file knows what stands in the supposed header, as it knows the cells below.
bool HeaderNamesAgents(const Sheet& sheet, const Reading& reading, int first) {
  const auto fits_below = [&](int column, auto test) {
    const std::vector<std::string_view> cells = sheet.Sample(column);
    return sheet.rows().empty() || ShareOf(cells, test) >= 0.5;
  };
  const auto is_own = [&](std::string_view text) { return reading.own_names.contains(text); };
  if (is_own(sheet.title(first)) && fits_below(first, is_own)) return true;
  const auto is_other = [&](std::string_view text) {
    return IsTextNaming(text, reading.other_names);
  };
  for (int column = first; column < std::min(sheet.width(), first + 20); ++column) {
    bool is_named = !sheet.heading(column).IsFamiliar() && sheet.title(column).size() > 4 &&
                    reading.other_names.size() < 10'000 &&
                    reading.other_names.HasNear(sheet.title(column));
    for (int row = 0; row <= sheet.header_row(); ++row)
      is_named |= is_other(sheet.cell(row, column));
    if (is_named && fits_below(column, is_other)) return true;
  }
  return false;
}

// Whether a name in the first row comes again below, or one that differs only in its number.
bool HeaderRecursBelow(const Sheet& sheet, int first) {
  if (sheet.heading(first).IsOnly(~kFillerWord)) return false;
  std::set<std::string_view> titles;
  std::set<std::string> stems;
  for (int column = first + 1; column < sheet.width(); ++column) {
    const Heading& heading = sheet.heading(column);
    if (IsPlaceholder(sheet.title(column)) || IsNumber(sheet.title(column))) continue;
    if (heading.IsOnly(~kFillerWord)) return false;
    if (ShareOf(sheet.Sample(column), IsNumber) > 0.5) continue;  // A matrix's column.
    titles.insert(sheet.title(column));
    if (heading.ordinal >= 0 && !heading.stem.empty()) stems.insert(heading.stem);
  }
  int compared = 0;
  for (const int row : sheet.rows()) {
    for (int column = first + 1; column < sheet.width(row); ++column) {
      const std::string_view text = sheet.cell(row, column);
      if (titles.contains(text)) return true;
      if (++compared < 100 && stems.contains(Heading::Of(text).stem)) return true;
    }
  }
  return false;
}

FirstRow JudgeFirstRow(const Sheet& sheet, const Reading& reading) {
  const Layout layout = reading.side().layout;
  if (layout == Layout::kHeaderless) return FirstRow::kData;
  const int first = sheet.Unused().front();
  const Heading& corner = sheet.heading(first);
  if (layout == Layout::kMatrix || layout == Layout::kTransposed || sheet.title(first).empty() ||
      corner.IsOnly(kRoleWords | kLabelWords | kTimeWord) || IsQualtricsExport(sheet.table())) {
    return FirstRow::kHeader;
  }
  if (HeaderNamesAgents(sheet, reading, first)) return FirstRow::kData;
  if (sheet.table().is_turned()) {
    const std::string_view next = sheet.title(first + 1);
    const bool counts_places = ParseOrdinal(next) || (next == "1" && !sheet.IsNumeric(first + 1));
    return corner.IsFamiliar() || counts_places ? FirstRow::kHeader : FirstRow::kData;
  }
  if (layout != Layout::kWide && HeaderRecursBelow(sheet, first)) return FirstRow::kData;

  const std::vector<int> rest = sheet.Unused([&](int column) { return column != first; });
  const auto is_no_answer = [&](int column) { return IsPlaceholder(sheet.title(column)); };
  const auto is_number = [&](int column) {
    return is_no_answer(column) || (IsNumber(sheet.title(column)) &&
                                    (sheet.IsNumeric(column) || sheet.Sample(column).empty()));
  };
  // "Pupil 1" above "Pupil 2".
  const std::vector<std::string_view> below = sheet.Sample(first);
  if (corner.ordinal >= 0 && !corner.ordinal_is_spelt && !corner.stem.empty() && !below.empty() &&
      Heading::Of(below[0]).stem == corner.stem) {
    return FirstRow::kData;
  }
  if (rest.empty() || (corner.meanings & ~kFillerWord) != 0) return FirstRow::kHeader;
  if (std::ranges::all_of(rest, is_no_answer)) return FirstRow::kData;
  if (!std::ranges::all_of(rest, is_number) || layout == Layout::kWide) return FirstRow::kHeader;
  return layout == Layout::kDetect ? FirstRow::kUnclear : FirstRow::kData;
}

// Whether every column has choices, but for a first one that counts them.
bool MayBeVertical(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  const std::vector<int> columns = sheet.Unused();
  constexpr int64_t kMostCells = 4'000'000;
  if (!sheet.has_header() || columns.size() < 2 ||
      std::ssize(sheet.rows()) * sheet.width() > kMostCells) {
    return false;
  }
  const bool has_choices = std::ranges::all_of(std::span(columns).subspan(1), [&](int column) {
    return (survey.look(column).NamesOthers() || survey.look(column).cell_count == 0) &&
           !sheet.heading(column).IsChoice();
  });
  if (!has_choices || survey.look(columns[0]).NamesOthers()) return has_choices;
  const std::vector<std::string_view> labels = sheet.Sample(columns[0]);
  const bool are_places = !sheet.heading(columns[0]).Has(kRoleWords | kLabelWords);
  int place = 0;
  for (const std::string_view label : labels) {
    ++place;
    if (ParseOrdinal(label) != place && (!are_places || label != absl::StrCat(place))) return false;
  }
  return !labels.empty();
}

// The same where the other side has numbers for ids. Then it may as well be a matrix.
bool MayBeVerticalNumbers(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  const std::vector<int> columns = sheet.Unused();
  return sheet.has_header() && columns.size() > 1 && std::ssize(sheet.rows()) <= 1000 &&
         std::ranges::all_of(columns, [&](int column) {
           return survey.look(column).NumbersFit() && !sheet.title(column).empty() &&
                  !sheet.heading(column).IsFamiliar() && !sheet.heading(column).role &&
                  !survey.reading().other_names.contains(sheet.title(column));
         });
}

// "ann: north, south" and "ann north south", which no delimiter of a table parts rightly.
std::optional<Table> PartLines(const Table& table, const Reading& reading) {
  const int row_count = std::min(table.row_count(), 50);
  std::vector<std::string_view> starts;
  std::vector<std::string_view> first_words;
  std::vector<std::string_view> after_colons;
  std::set<std::string_view> later_cells;
  for (int row = 0; row < row_count; ++row) {
    const std::string_view start = starts.emplace_back(table.cell(row, 0));
    first_words.push_back(start.substr(0, start.find_first_of(" :")));
    if (const auto rest = AfterColon(start)) after_colons.push_back(Trim(*rest));
    for (int column = 1; column < table.width(row); ++column)
      later_cells.insert(table.cell(row, column));
  }
  const bool has_colons = after_colons.size() == starts.size();
  if (reading.own_names.Share(starts) >= 0.5 || table.delimiter == 0) return std::nullopt;
  const bool is_unparted = later_cells.empty() && (reading.role == Role::kApplicant ||
                                                   reading.own_names.Share(first_words) >= 0.5 ||
                                                   reading.side().layout == Layout::kHeaderless);
  if (!has_colons) return is_unparted ? PartAtSpaces(table) : std::nullopt;
  const double naming = ShareOf(after_colons, [&](std::string_view text) {
    return reading.other_names.contains(text) || later_cells.contains(text);
  });
  return is_unparted || naming >= 0.5 ? std::optional(PartAtColons(table)) : std::nullopt;
}

}  // namespace

Views::Views(const Table& table, const Reading& reading) : reading_(reading) {
  const Table* plain = &table;
  if (std::optional<Table> parted = PartLines(table, reading)) {
    plain = &tables_.emplace_back(*std::move(parted));
  }
  const Layout layout = reading.side().layout;
  if (layout != Layout::kVertical) AddSurveysOf(*plain);
  if (layout == Layout::kVertical || (layout == Layout::kDetect && MayBeVertical(surveys_[0]))) {
    AddSurveysOf(tables_.emplace_back(plain->Turned()));
  } else if (layout == Layout::kDetect && MayBeVerticalNumbers(surveys_[0])) {
    Findings none;
    Sheet sheet(tables_.emplace_back(plain->Turned()), reading.options.decimal_mark, none);
    sheet.DropHeader(/*from_top=*/true);
    surveys_.emplace_back(sheet, reading, /*is_unsure=*/true);
  }
}

void Views::AddSurveysOf(const Table& table) {
  Findings none;
  Sheet sheet(table, reading_.options.decimal_mark, none);
  const FirstRow first_row = JudgeFirstRow(sheet, reading_);
  const bool is_unsure = first_row == FirstRow::kUnclear;
  if (first_row != FirstRow::kData) surveys_.emplace_back(sheet, reading_, is_unsure);
  if (first_row == FirstRow::kHeader) return;
  sheet.DropHeader(/*from_top=*/true);
  surveys_.emplace_back(sheet, reading_, is_unsure);
}

}  // namespace steadymatch::formats
