#include "steadymatch/client/formats/results/result_table.h"

#include "steadymatch/client/formats/results/cell_guard.h"

namespace steadymatch::formats {

std::string ToCsv(const ResultTable& table) {
  std::string text = kByteOrderMark;
  const auto add_row = [&](const std::vector<std::string>& cells) {
    for (size_t i = 0; i < cells.size(); ++i)
      text.append(i > 0 ? "," : "").append(IdCell(cells[i]));
    text += "\r\n";
  };
  add_row(table.headings);
  for (const std::vector<std::string>& row : table.rows) add_row(row);
  return text;
}

}  // namespace steadymatch::formats
