#include "steadymatch/client/formats/decode/table.h"

#include <algorithm>
#include <utility>

#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::formats {

void Table::AddCell(std::string_view text) {
  text_ += Trim(text);
  cell_starts_.push_back(text_.size());
}

void Table::AddFlawedCell(std::string description) {
  const auto column = static_cast<int>(cell_starts_.size() - 1 - row_starts_.back());
  flaws_.push_back({row_count(), column, std::move(description)});
  AddCell("#N/A");
}

void Table::EndRow(int number) {
  size_t end = cell_starts_.size() - 1;
  while (end > row_starts_.back() && cell_starts_[end - 1] == text_.size()) --end;
  cell_starts_.resize(end + 1);
  if (end == row_starts_.back()) return;
  row_starts_.push_back(end);
  numbers_.push_back(number);
}

int Table::FirstFilled(int row) const {
  int column = 0;
  while (cell(row, column).empty()) ++column;
  return column;
}

int Table::FilledCount(int row) const {
  int count = 0;
  for (int column = 0; column < width(row); ++column) count += !cell(row, column).empty();
  return count;
}

Place Table::place(int row, int column) const {
  if (!is_turned()) return {numbers_[row], column + 1};
  const int last = static_cast<int>(numbers_before_turn_.size()) - 1;
  return {numbers_before_turn_[std::clamp(column, 0, last)], numbers_[row]};
}

Table Table::Turned() const {
  Table turned;
  turned.source = source;
  turned.form = form;
  turned.delimiter = delimiter;
  turned.numbers_before_turn_ = numbers_;
  int widest = 0;
  for (int row = 0; row < row_count(); ++row) widest = std::max(widest, width(row));
  std::vector<int> turned_rows(widest);
  for (int column = 0; column < widest; ++column) {
    turned_rows[column] = turned.row_count();
    for (int row = 0; row < row_count(); ++row) turned.AddCell(cell(row, column));
    turned.EndRow(column + 1);
  }
  for (const Flaw& flaw : flaws_) {
    turned.flaws_.push_back({turned_rows[flaw.column], flaw.row, flaw.description});
  }
  return turned;
}

std::string DescribeErrorCell(std::string_view error) {
  return "the cell holds the error " + Quoted(error) + "; mend its formula, or clear it";
}

}  // namespace steadymatch::formats
