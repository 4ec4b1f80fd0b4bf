#include "steadymatch/client/formats/decode/table.h"

#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {

void Table::AddCell(std::string_view text) {
  text_ += Trim(text);
  cell_starts_.push_back(text_.size());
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

}  // namespace steadymatch::formats
