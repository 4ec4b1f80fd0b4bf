// The cells of a CSV file or a worksheet, before anything is known of their meaning.

#ifndef STEADYMATCH_CLIENT_FORMATS_DECODE_TABLE_H_
#define STEADYMATCH_CLIENT_FORMATS_DECODE_TABLE_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "steadymatch/client/formats/text/place.h"

namespace steadymatch::formats {

// Cells are trimmed, and empty rows left out. Rows and columns count from 0.
class Table {
 public:
  // Adds a cell to the current row.
  void AddCell(std::string_view text);
  // Ends the row that a spreadsheet would call `number`.
  void EndRow(int number);

  int row_count() const { return static_cast<int>(numbers_.size()); }
  // Up to the row's last filled cell.
  int width(int row) const { return static_cast<int>(row_starts_[row + 1] - row_starts_[row]); }
  int FirstFilled(int row) const;
  int FilledCount(int row) const;
  size_t byte_count() const { return text_.size() + sizeof(uint32_t) * cell_starts_.size(); }

  std::string_view cell(int row, int column) const {
    if (column >= width(row)) return {};
    const size_t index = row_starts_[row] + column;
    return {text_.data() + cell_starts_[index], cell_starts_[index + 1] - cell_starts_[index]};
  }

  Place place(int row, int column) const { return {numbers_[row], column + 1}; }

  Source source{.is_table = true};
  std::string form;    // For the account: "UTF-8, commas".
  char delimiter = 0;  // 0 in a workbook.

 private:
  std::string text_;
  std::vector<uint32_t> cell_starts_{0};
  std::vector<uint32_t> row_starts_{0};
  std::vector<int> numbers_;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DECODE_TABLE_H_
