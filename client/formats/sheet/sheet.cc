#include "steadymatch/client/formats/sheet/sheet.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/sheet/header_row.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/client/formats/text/timestamp.h"

namespace steadymatch::formats {
namespace {

std::string_view FirstFilledCell(const Table& table, int row) {
  return table.cell(row, table.FirstFilled(row));
}

}  // namespace

Sheet::Sheet(const Table& table, DecimalMark mark, Findings& findings)
    : table_(&table), given_mark_(mark), findings_(&findings), header_(FindHeader(table)) {
  for (int column = 0; column < table.width(header_); ++column) {
    headings_.push_back(Heading::Of(title(column)));
  }
  // "First" beside "Last" is a name, unless there is a second.
  for (int column = 0; column + 1 < width(); ++column) {
    const auto pair = std::minmax({FoldCase(title(column)), FoldCase(title(column + 1))});
    if (pair.first != "first" || pair.second != "last") continue;
    if (std::ranges::any_of(headings_, [](const Heading& other) {
          return other.ordinal == 2 && other.ordinal_is_spelt;
        }))
      break;
    for (const int half : {column, column + 1})
      headings_[half] = Heading::Of(std::string(title(half)) + " name");
  }
  CollectRows(header_ + 1);
}

Sheet Sheet::CopyFor(Findings& findings) const {
  Sheet copy = *this;
  copy.findings_ = &findings;
  return copy;
}

Sheet Sheet::ExcerptFor(Findings& findings) const {
  constexpr int kCells = 20'000;
  Sheet excerpt = CopyFor(findings);
  const int at_each_end = std::clamp(kCells / (2 * width()), 2, 100);
  if (std::ssize(rows_) > 2L * at_each_end) {
    excerpt.rows_.erase(excerpt.rows_.begin() + at_each_end, excerpt.rows_.end() - at_each_end);
  }
  return excerpt;
}

void Sheet::DropHeader(bool from_top) {
  has_header_ = false;
  if (from_top) header_ = 0;
  int widest = 0;
  for (int row = header_; row < table_->row_count(); ++row) widest = std::max(widest, width(row));
  headings_.assign(widest, {});
  CollectRows(header_);
}

void Sheet::CollectRows(int first) {
  rows_.clear();
  skipped_.clear();
  for (int row = 0; row < header_; ++row) Skip(row, "above the header");
  states_.assign(width(), State::kUnused);
  for (int column = 0; column < width(); ++column) {
    if (title(column).empty()) states_[column] = State::kEmpty;
  }
  // In a matrix of numbers, a row may equal the header by chance.
  const bool may_repeat = has_header_ && std::ranges::any_of(headings_, &Heading::IsFamiliar);
  for (int row = first; row < table_->row_count(); ++row) {
    bool repeats_header = may_repeat && width(row) == width();
    for (int column = 0; column < std::min(width(row), width()); ++column) {
      repeats_header = repeats_header && cell(row, column) == title(column);
      if (!cell(row, column).empty()) states_[column] = State::kUnused;
    }
    const bool is_remark = width(row) == 1 && width() > 1 &&
                           (cell(row, 0).starts_with("# ") || cell(row, 0).starts_with("```"));
    if (repeats_header || is_remark) {
      Skip(row, is_remark ? "a remark" : "the header again");
    } else {
      rows_.push_back(row);
    }
  }
}

void Sheet::DropTotals() {
  if (rows_.size() < 2) return;
  const int last = rows_.back();
  if (Heading::Of(FirstFilledCell(*table_, last)).IsOnly(kTotalWord) &&
      IsNumber(cell(last, width(last) - 1))) {
    Skip(last, "the sums");
    rows_.pop_back();
  }
}

void Sheet::DropRows(absl::FunctionRef<bool(int)> test, const char* what) {
  std::erase_if(rows_, [&](int row) {
    const bool is_dropped = test(row);
    if (is_dropped) Skip(row, what);
    return is_dropped;
  });
}

void Sheet::Skip(int row, const char* what) {
  skipped_.push_back(absl::StrCat(source().Row(place(row, 0).row), " (", what, ", ",
                                  Quoted(FirstFilledCell(*table_, row)), ")"));
}

std::string Sheet::Label(int column) const {
  if (!title(column).empty()) return Quoted(title(column));
  if (table_->is_turned()) return source().Row(place(header_, column).row);
  return "column " + ColumnLetters(column + 1);
}

std::string Sheet::Labels(std::span<const int> columns) const {
  std::vector<std::string> labels;
  for (const int column : columns) labels.push_back(Label(column));
  return Abridged(labels);
}

std::string Sheet::FlagValue(int column) const {
  const std::string_view text = title(column);
  const bool is_plain = !text.empty() && text.size() <= 20 && !text.starts_with('-') &&
                        text.find_first_of(",+[]'\"") == std::string_view::npos &&
                        Quoted(text).size() == text.size() + 2;
  int namesakes = 0;
  for (int other = 0; is_plain && other < width(); ++other) {
    if (title(other).size() == text.size() && FoldCase(title(other)) == FoldCase(text)) ++namesakes;
  }
  return namesakes == 1 ? std::string(text) : ColumnLetters(column + 1);
}

std::vector<std::string> Sheet::FlagValues(std::span<const int> columns) const {
  constexpr size_t kMostSpeltOut = 5;
  std::vector<std::string> values;
  for (const int column : columns) {
    values.push_back(columns.size() > kMostSpeltOut ? ColumnLetters(column + 1)
                                                    : FlagValue(column));
  }
  return values;
}

std::vector<int> Sheet::Unused(absl::FunctionRef<bool(int)> test) const {
  std::vector<int> columns;
  for (int column = 0; column < width(); ++column) {
    if (states_[column] == State::kUnused && test(column)) columns.push_back(column);
  }
  return columns;
}

std::vector<int> Sheet::Unused() const {
  return Unused([](int) { return true; });
}

std::vector<int> Sheet::Ignored() const {
  std::vector<int> columns;
  for (int column = 0; column < width(); ++column) {
    if (states_[column] == State::kUnused || states_[column] == State::kSetAside) {
      columns.push_back(column);
    }
  }
  return columns;
}

std::optional<int> Sheet::Take(absl::FunctionRef<bool(const Heading&)> test,
                               Remedy (*choose)(const std::string&)) {
  const std::vector<int> columns = Unused([&](int column) { return test(heading(column)); });
  if (columns.empty()) return std::nullopt;
  if (columns.size() > 1) {
    std::vector<Remedy> cures;
    if (choose != nullptr)
      std::ranges::transform(FlagValues(columns), back_inserter(cures), choose);
    AddHeaderFault(Labels(columns) + " seem to mean the same; keep one", cures);
  }
  Use(columns[0]);
  return columns[0];
}

std::vector<int> Sheet::FindNamed(const std::string& name) const {
  const std::string wanted = FoldCase(CleanName(name));
  std::vector<int> columns =
      Unused([&](int column) { return FoldCase(CleanName(title(column))) == wanted; });
  if (!columns.empty()) return columns;
  return Unused([&](int column) { return FoldCase(ColumnLetters(column + 1)) == wanted; });
}

std::optional<int> Sheet::TakeNamed(const std::string& name, const std::string& flag) {
  const std::vector<int> columns = FindNamed(name);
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

bool Sheet::IsTime(int column) const {
  const std::vector<std::string_view> cells = Sample(column);
  if (!table_->date_columns.contains(column)) return ShareOf(cells, IsTimestamp) > 0.5;
  return ShareOf(cells, [](std::string_view text) { return IsNumber(text) && !IsDigits(text); }) >
         0.5;
}

int Sheet::BlankCount(int column) const {
  return static_cast<int>(
      std::ranges::count_if(rows_, [&](int row) { return cell(row, column).empty(); }));
}

int Sheet::DistinctCount(int column) const {
  absl::flat_hash_set<std::string_view> seen;
  for (const int row : rows_) seen.insert(cell(row, column));
  return static_cast<int>(seen.size());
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
  if (table_->delimiter == 0) comma = false;  // A workbook stores numbers with points.
  if (!point && !comma) point = table_->delimiter == ',' || table_->delimiter == 0;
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
  const bool given = given_mark_ != DecimalMark::kDetect && table_->delimiter != 0;
  const DecimalMark mark = given ? given_mark_ : PrevailingMark();
  const bool may_be_thousands =
      is_count && !given && mark == DecimalMark::kPoint && text.find('.') != std::string_view::npos;
  if (!may_be_thousands) number = ParseNumber(text, mark);
  if (!number) {
    AddFault(
        row, column, Quoted(text) + " may have decimals or thousands",
        {Remedy::OfDecimalMark(DecimalMark::kPoint), Remedy::OfDecimalMark(DecimalMark::kComma)});
  }
  return number;
}

void Sheet::AddFault(int row, int column, const std::string& description,
                     const std::vector<Remedy>& cures) {
  findings_->Ask(source().At(place(row, column)), description, cures);
}

void Sheet::AddHeaderFault(const std::string& description, const std::vector<Remedy>& cures) {
  AddFault(header_, -1, description, cures);
}

void Sheet::ReportFlaws() {
  std::set<int> ignored_with_flaws;
  for (const Table::Flaw& flaw : table_->flaws()) {
    if (flaw.column >= width()) continue;
    if (flaw.row != header_ && !std::ranges::binary_search(rows_, flaw.row)) continue;
    if (states_[flaw.column] == State::kUsed) {
      AddFault(flaw.row, flaw.column, flaw.description);
    } else if (states_[flaw.column] == State::kUnused && ignored_with_flaws.size() < 3 &&
               ignored_with_flaws.insert(flaw.column).second) {
      findings_->Warn(absl::StrCat(source().At(place(flaw.row, flaw.column)),
                                   ", in an ignored column: ", flaw.description));
    }
  }
}

void Sheet::Finish(const std::string& summary) {
  for (const int row : rows_) {
    if (width(row) <= width()) continue;
    AddFault(row, width(row) - 1,
             Quoted(cell(row, width(row) - 1)) +
                 " lies beyond the last heading; add a heading, or put quotes round a cell that "
                 "holds the delimiter");
  }
  ReportFlaws();
  const std::string file = source().name + ": ";
  findings_->Note(absl::StrCat(file,
                               Counted(std::ssize(rows_), table_->is_turned() ? "column" : "row"),
                               " (", table_->form, "); ", summary));
  if (!skipped_.empty()) findings_->Note(file + "skipped " + Abridged(skipped_));
  const std::vector<int> ignored = Ignored();
  if (!ignored.empty()) {
    findings_->Note(absl::StrCat(file, "ignored ", Counted(std::ssize(ignored), "column"), ": ",
                                 Labels(ignored)));
  }
}

}  // namespace steadymatch::formats
