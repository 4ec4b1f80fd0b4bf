// The cells of a CSV file or a worksheet, before anything is known of their meaning.

#ifndef STEADYMATCH_CLIENT_FORMATS_DECODE_TABLE_H_
#define STEADYMATCH_CLIENT_FORMATS_DECODE_TABLE_H_

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "steadymatch/client/formats/text/place.h"

namespace steadymatch::formats {

// Cells are trimmed, and empty rows left out. Rows and columns count from 0.
class Table {
 public:
  // A cell whose value a spreadsheet has lost. It reads as "#N/A".
  struct Flaw {
    int row;
    int column;
    std::string description;
  };

  // These add a cell to the current row.
  void AddCell(std::string_view text);
  void AddFlawedCell(std::string description);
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

  // Column -1 is the whole row.
  Place place(int row, int column) const;
  const std::vector<Flaw>& flaws() const { return flaws_; }

  // With rows for columns. Places stay those of the file.
  Table Turned() const;
  bool is_turned() const { return !numbers_before_turn_.empty(); }

  Source source{.is_table = true};
  std::string form;            // For the account: "UTF-8, commas".
  char delimiter = 0;          // 0 in a workbook.
  std::set<int> date_columns;  // Of a workbook. Their numbers count days.

 private:
  std::string text_;
  std::vector<uint32_t> cell_starts_{0};
  std::vector<uint32_t> row_starts_{0};
  std::vector<int> numbers_;
  std::vector<int> numbers_before_turn_;
  std::vector<Flaw> flaws_;
};

// What is wrong with a cell that holds a spreadsheet's error, such as "#REF!".
std::string DescribeErrorCell(std::string_view error);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DECODE_TABLE_H_
