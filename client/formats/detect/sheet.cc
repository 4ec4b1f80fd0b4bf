#include "steadymatch/client/formats/detect/sheet.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

std::string_view FirstFilledCell(const Table& table, int row) {
  return table.cell(row, table.FirstFilled(row));
}

// The first row with familiar headings, or else the first that is as wide as most.
int FindHeader(const Table& table) {
  const int row_count = std::min(table.row_count(), 40);
  std::vector<int> widths;
  for (int row = 0; row < row_count; ++row) {
    if (table.FilledCount(row) > 1) widths.push_back(table.width(row));
  }
  // A single column may still have a title of two cells.
  const bool one_column = widths.size() < 2;
  int most_filled = 0;
  for (int row = 0; row < row_count; ++row) {
    int familiar = 0;
    for (int column = 0; column < std::min(table.width(row), 50); ++column) {
      familiar += Heading::Of(table.cell(row, column)).IsFamiliar();
    }
    const int filled = table.FilledCount(row);
    const Heading first = Heading::Of(FirstFilledCell(table, row));
    // Below a full row, "ann, Option 1, Option 2" is data.
    if (familiar >= 2 && (first.IsFamiliar() || most_filled < std::max(filled, 3))) return row;
    if (one_column && filled == 1 && first.IsOnly(kRoleWords | kLabelWords) &&
        (widths.empty() || most_filled > 1)) {
      return row;
    }
    most_filled = std::max(most_filled, filled);
  }
  if (widths.empty()) return 0;
  std::ranges::sort(widths);
  int row = 0;
  while (table.FilledCount(row) < 2 || table.width(row) < widths[widths.size() / 2]) ++row;
  return row;
}

}  // namespace

Sheet::Sheet(const Table& table, DecimalMark mark, Findings& findings)
    : table_(table), given_mark_(mark), findings_(findings), header_(FindHeader(table)) {
  for (int column = 0; column < table.width(header_); ++column) {
    headings_.push_back(Heading::Of(title(column)));
  }
  CollectRows(header_ + 1);
}

void Sheet::DropHeader(bool from_top) {
  has_header_ = false;
  if (from_top) header_ = 0;
  int widest = 0;
  for (int row = header_; row < table_.row_count(); ++row) widest = std::max(widest, width(row));
  headings_.assign(widest, {});
  CollectRows(header_);
}

void Sheet::CollectRows(int first) {
  rows_.clear();
  skipped_.clear();
  for (int row = 0; row < header_; ++row) Skip(row, "the title");
  used_.assign(width(), true);
  for (int column = 0; column < width(); ++column) used_[column] = title(column).empty();
  // In a matrix of numbers, a row may equal the header by chance.
  const bool may_repeat = has_header_ && std::ranges::any_of(headings_, &Heading::IsFamiliar);
  for (int row = first; row < table_.row_count(); ++row) {
    bool repeats_header = may_repeat && width(row) == width();
    for (int column = 0; column < std::min(width(row), width()); ++column) {
      repeats_header = repeats_header && cell(row, column) == title(column);
      if (!cell(row, column).empty()) used_[column] = false;
    }
    if (repeats_header) {
      Skip(row, "the header again,");
    } else {
      rows_.push_back(row);
    }
  }
}

void Sheet::DropTotals() {
  if (rows_.size() < 2) return;
  const int last = rows_.back();
  if (Heading::Of(FirstFilledCell(table_, last)).IsOnly(kTotalWord) &&
      IsNumber(cell(last, width(last) - 1))) {
    Skip(last, "the sums,");
    rows_.pop_back();
  }
}

void Sheet::Skip(int row, const char* what) {
  skipped_.push_back(absl::StrCat(source().Row(place(row, 0).row), " (", what, " ",
                                  Quoted(FirstFilledCell(table_, row)), ")"));
}

std::string Sheet::Label(int column) const {
  return title(column).empty() ? "column " + ColumnLetters(column + 1) : Quoted(title(column));
}

std::string Sheet::Labels(std::span<const int> columns) const {
  std::vector<std::string> labels;
  for (const int column : columns) labels.push_back(Label(column));
  return Abridged(labels);
}

std::vector<int> Sheet::Unused(absl::FunctionRef<bool(int)> test) const {
  std::vector<int> columns;
  for (int column = 0; column < width(); ++column) {
    if (!used_[column] && test(column)) columns.push_back(column);
  }
  return columns;
}

std::vector<int> Sheet::Unused() const {
  return Unused([](int) { return true; });
}

std::optional<int> Sheet::Take(absl::FunctionRef<bool(const Heading&)> test,
                               const std::string& remedy) {
  const std::vector<int> columns = Unused([&](int column) { return test(heading(column)); });
  if (columns.empty()) return std::nullopt;
  if (columns.size() > 1) AddHeaderFault(Labels(columns) + " seem to mean the same; " + remedy);
  Use(columns[0]);
  return columns[0];
}

std::optional<int> Sheet::TakeNamed(const std::string& name, const std::string& flag) {
  const std::string wanted = FoldCase(CleanName(name));
  std::vector<int> columns =
      Unused([&](int column) { return FoldCase(CleanName(title(column))) == wanted; });
  if (columns.empty()) {
    columns = Unused([&](int column) { return FoldCase(ColumnLetters(column + 1)) == wanted; });
  }
  if (columns.size() == 1) {
    Use(columns[0]);
    return columns[0];
  }
  AddHeaderFault(absl::StrCat(flag, " names ", Quoted(name), ", but ",
                              columns.empty()
                                  ? "the columns to choose from are " + Labels(Unused())
                                  : "several columns have that heading; give a letter"));
  return std::nullopt;
}

std::vector<std::string_view> Sheet::Sample(int column) const {
  std::vector<std::string_view> cells;
  for (const int row : rows_) {
    const std::string_view text = cell(row, column);
    if (!text.empty() && !IsPlaceholder(text)) cells.push_back(text);
    if (cells.size() == 50) break;
  }
  return cells;
}

bool Sheet::IsNumeric(int column) const {
  const std::vector<std::string_view> cells = Sample(column);
  const auto numbers = std::ranges::count_if(
      cells, [](std::string_view text) { return IsNumber(text) || ParseOrdinal(text); });
  return numbers > 0 && 2 * numbers >= std::ssize(cells);
}

bool Sheet::HasRepeats(int column) const {
  absl::flat_hash_set<std::string_view> seen;
  return !std::ranges::all_of(rows_,
                              [&](int row) { return seen.insert(cell(row, column)).second; });
}

// The mark of the numbers that leave no doubt, or else the one that goes with the delimiter.
DecimalMark Sheet::PrevailingMark() {
  if (prevailing_mark_) return *prevailing_mark_;
  bool point = false;
  bool comma = false;
  for (const int row : rows_) {
    for (int column = 0; column < width(row); ++column) {
      const bool with_point = ParseNumber(cell(row, column), DecimalMark::kPoint).has_value();
      const bool with_comma = ParseNumber(cell(row, column), DecimalMark::kComma).has_value();
      point |= with_point && !with_comma;
      comma |= with_comma && !with_point;
    }
  }
  if (table_.delimiter == 0) comma = false;  // A workbook stores numbers with points.
  if (!point && !comma) point = table_.delimiter == ',' || table_.delimiter == 0;
  prevailing_mark_ = point == comma ? DecimalMark::kDetect
                     : point        ? DecimalMark::kPoint
                                    : DecimalMark::kComma;
  return *prevailing_mark_;
}

std::optional<double> Sheet::Number(int row, int column, bool is_count) {
  const std::string_view text = cell(row, column);
  if (text.empty()) return std::nullopt;
  std::optional<double> number = ParseNumber(text, DecimalMark::kDetect);
  if (number || IsPlaceholder(text)) return number;
  if (!IsNumber(text)) {
    AddFault(row, column, Quoted(text) + " is not a number");
    return std::nullopt;
  }
  const bool given = given_mark_ != DecimalMark::kDetect && table_.delimiter != 0;
  const DecimalMark mark = given ? given_mark_ : PrevailingMark();
  const bool may_be_thousands =
      is_count && !given && mark == DecimalMark::kPoint && text.find('.') != std::string_view::npos;
  if (!may_be_thousands) number = ParseNumber(text, mark);
  if (!number) {
    AddFault(row, column,
             Quoted(text) +
                 " may have decimals or thousands; say which with "
                 "--decimal-mark point or --decimal-mark comma");
  }
  return number;
}

void Sheet::AddFault(int row, int column, std::string description) {
  findings_.faults.Add(source().At(place(row, column)), std::move(description));
}

void Sheet::AddHeaderFault(std::string description) {
  AddFault(header_, -1, std::move(description));
}

void Sheet::Finish(const std::string& summary) {
  for (const int row : rows_) {
    if (width(row) <= width()) continue;
    AddFault(row, width(row) - 1,
             Quoted(cell(row, width(row) - 1)) +
                 " lies beyond the last heading; add a heading, or put quotes round a cell that "
                 "holds the delimiter");
  }
  const std::string file = source().name + ": ";
  findings_.Note(
      absl::StrCat(file, Counted(std::ssize(rows_), "row"), " (", table_.form, "); ", summary));
  if (!skipped_.empty()) findings_.Note(file + "skipped " + Abridged(skipped_));
  const std::vector<int> ignored = Unused();
  if (!ignored.empty()) {
    findings_.Note(absl::StrCat(file, "ignored ", Counted(std::ssize(ignored), "column"), ": ",
                                Labels(ignored)));
  }
}

}  // namespace steadymatch::formats
