#include "steadymatch/client/formats/decode/csv.h"

#include <csv.h>

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include "steadymatch/client/formats/text/heading.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::formats {
namespace {

// On a tie the first wins: text is less likely to hold a tab or a semicolon than a comma.
constexpr auto kDelimiters = std::to_array<std::pair<char, const char*>>(
    {{'\t', "tabs"}, {';', "semicolons"}, {',', "commas"}, {'|', "bars"}});

constexpr int kProbedRows = 50;

struct CsvParse {
  Table table;
  Place next{1, 1};
  bool after_return = false;
  bool failed = false;
  std::set<int> cell_counts;  // Of the rows that are not empty, with the blanks at their ends.
  std::optional<Place> first_line_break;  // In a cell that also holds a quote.
};

// A spreadsheet writes its errors into CSV as text.
bool IsSpreadsheetError(std::string_view text) {
  constexpr auto kErrors = std::to_array<std::string_view>(
      {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
       "#ERROR!", "#NV", "#BEZUG!", "#WERT!", "#VALEUR!", "#N/D", "#N/B"});
  return text.starts_with('#') && std::ranges::count(kErrors, text) > 0;
}

void OnCsvCell(void* data, size_t size, void* state) {
  CsvParse& parse = *static_cast<CsvParse*>(state);
  const std::string_view text(static_cast<const char*>(data), size);
  if (!parse.first_line_break && text.find('"') != std::string_view::npos &&
      text.find_first_of("\r\n") != std::string_view::npos) {
    parse.first_line_break = parse.next;
  }
  if (IsSpreadsheetError(text)) {
    parse.table.AddFlawedCell(DescribeErrorCell(text));
  } else {
    parse.table.AddCell(text);
  }
  ++parse.next.column;
}

void OnCsvRow(int terminator, void* state) {
  CsvParse& parse = *static_cast<CsvParse*>(state);
  const bool ends_crlf = terminator == '\n' && parse.after_return && parse.next.column == 1;
  parse.after_return = terminator == '\r';
  if (ends_crlf) return;
  if (parse.next.column > 1 && parse.next.row <= kProbedRows)
    parse.cell_counts.insert(parse.next.column - 1);
  parse.table.EndRow(parse.next.row);
  parse.next = {parse.next.row + 1, 1};
}

CsvParse RunLibcsv(std::string_view text, char delimiter, bool strict) {
  csv_parser parser{};
  csv_init(&parser, CSV_REPALL_NL | (strict ? CSV_STRICT : 0));
  csv_set_delim(&parser, delimiter);
  csv_set_space_func(&parser, [](unsigned char byte) -> int { return byte == ' '; });
  csv_set_blk_size(&parser, 1 << 16);
  CsvParse parse;
  parse.failed =
      csv_parse(&parser, text.data(), text.size(), OnCsvCell, OnCsvRow, &parse) < text.size();
  csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
  parse.failed = parse.failed || csv_fini(&parser, OnCsvCell, OnCsvRow, &parse) != 0;
  csv_free(&parser);
  return parse;
}

bool EndsInNumbers(const Table& table, int row) {
  for (int column = table.FirstFilled(row) + 1; column < table.width(row); ++column) {
    if (!table.cell(row, column).empty() && !IsNumber(table.cell(row, column))) return false;
  }
  return true;
}

// How well a delimiter splits the first rows.
struct DelimiterFit {
  int familiar_headings = 0;
  int merit = 0;
  bool splits_first_row = false;
  bool gives_rectangle = false;
};

DelimiterFit FitOf(std::string_view text, char delimiter) {
  const CsvParse parse = RunLibcsv(text.substr(0, 1 << 18), delimiter, false);
  const Table& table = parse.table;
  std::map<int, int> rows_by_width;
  int split_rows = 0;
  int like_rows = 0;
  int numeric_rows = 0;  // These tell decimal commas from delimiters.
  int familiar = 0;
  const int row_count = std::min(table.row_count(), kProbedRows);
  for (int row = 0; row < row_count; ++row) {
    if (table.width(row) < 2) continue;
    ++split_rows;
    like_rows = std::max(like_rows, ++rows_by_width[table.width(row)]);
    numeric_rows += EndsInNumbers(table, row);
    int count = 0;
    for (int column = 0; column < std::min(table.width(row), 20) && row < 10; ++column) {
      count += Heading::Of(table.cell(row, column)).IsFamiliar();
    }
    familiar = std::max(familiar, count);
  }
  return {.familiar_headings = familiar >= 2 && 2 * split_rows >= row_count ? familiar : 0,
          .merit = split_rows + like_rows + numeric_rows,
          .splits_first_row = row_count > 0 && table.width(0) > 1,
          .gives_rectangle = parse.cell_counts.size() == 1 && split_rows > 1};
}

// A single column may have an empty one beside it, as in "applicant;".
bool EndsFirstLine(std::string_view text, char delimiter) {
  return text.substr(0, text.find_first_of("\r\n")).ends_with(delimiter);
}

char DetectDelimiter(std::string_view text) {
  std::array<DelimiterFit, kDelimiters.size()> fits;
  for (size_t i = 0; i < fits.size(); ++i) fits[i] = FitOf(text, kDelimiters[i].first);
  // Beside a rectangle, what only the lower rows have is the separator of lists within cells.
  const bool has_rectangle = std::ranges::any_of(fits, &DelimiterFit::gives_rectangle);
  char best = ',';
  std::tuple<int, bool, int> best_rank{0, false, 0};
  for (size_t i = 0; i < fits.size(); ++i) {
    const char delimiter = kDelimiters[i].first;
    const std::tuple<int, bool, int> rank{
        fits[i].familiar_headings, has_rectangle && fits[i].splits_first_row,
        std::max<int>(fits[i].merit, EndsFirstLine(text, delimiter))};
    if (rank > best_rank) {
      best = delimiter;
      best_rank = rank;
    }
  }
  return best;
}

// Takes the text of a first line such as "sep=;". Its line break stays, so that rows keep count.
std::optional<char> TakeSepLine(std::string_view& text) {
  const size_t start = text.starts_with('"') ? 1 : 0;
  if (text.size() < start + 5 || FoldCase(text.substr(start, 4)) != "sep=") return std::nullopt;
  const char delimiter = text[start + 4];
  const size_t end = std::min(text.find_first_of("\r\n"), text.size());
  const std::string padding{delimiter, '"', ' '};
  if (end < start + 5 || static_cast<unsigned char>(delimiter) >= 0x80 ||
      text.find_first_not_of(padding, start + 5) < end) {
    return std::nullopt;
  }
  text.remove_prefix(end);
  return delimiter;
}

}  // namespace

absl::StatusOr<Table> ParseCsv(std::string_view text, std::string_view source) {
  const Source file{std::string(source), true};
  if (text.size() > std::numeric_limits<int32_t>::max()) {
    return InvalidField(file.name, "the file is larger than 2 GiB");
  }
  const std::optional<char> declared = TakeSepLine(text);
  const char delimiter = declared ? *declared : DetectDelimiter(text);
  CsvParse parse = RunLibcsv(text, delimiter, true);
  if (parse.failed) {
    // A stray quote, as in `5" disk`, is harmless unless it swallows the rows that follow.
    parse = RunLibcsv(text, delimiter, false);
    if (parse.failed || parse.first_line_break) {
      return InvalidField(file.At(parse.first_line_break.value_or(parse.next)),
                          "the quote that opens this cell is not closed at its end");
    }
  }
  parse.table.source = file;
  parse.table.delimiter = delimiter;
  const auto* known =
      std::ranges::find(kDelimiters, delimiter, &std::pair<char, const char*>::first);
  parse.table.form = known != kDelimiters.end() ? known->second : Quoted({&delimiter, 1});
  return std::move(parse.table);
}

}  // namespace steadymatch::formats
