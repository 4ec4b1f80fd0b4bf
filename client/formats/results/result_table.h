// A result as rows and columns, for CSV or a workbook's sheet.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_RESULT_TABLE_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_RESULT_TABLE_H_

#include <set>
#include <string>
#include <vector>

namespace steadymatch::formats {

struct ResultTable {
  std::string name;  // Of the sheet.
  std::vector<std::string> headings;
  std::set<std::string> numeric_headings;  // Under all others, even "007" is text.
  std::vector<std::vector<std::string>> rows;
};

// UTF-8 with a byte-order mark. No cell can be taken for a formula.
std::string ToCsv(const ResultTable& table);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_RESULT_TABLE_H_
