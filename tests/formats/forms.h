// Saves a table in the forms that spreadsheets do.

#ifndef STEADYMATCH_TESTS_FORMATS_FORMS_H_
#define STEADYMATCH_TESTS_FORMATS_FORMS_H_

#include <map>
#include <string>
#include <vector>

namespace steadymatch::formats {

using Grid = std::vector<std::vector<std::string>>;

std::string ToCsv(const Grid& grid, char delimiter = ',', const std::string& line_end = "\n");

// From UTF-8 to an encoding that ICU knows.
std::string Encode(const std::string& text, const char* encoding);

std::string Zip(const std::map<std::string, std::string>& parts);

// The contents of <sheetData>, with numbers as numbers and empty cells left out.
std::string SheetXml(const Grid& grid);

struct TestSheet {
  std::string name;
  std::string xml;
  bool hidden = false;
};

// `strings` are the contents of <sst>, and `settings` end <workbook>. Style 1 pads to three digits,
// and style 2 is a percentage.
std::string ToXlsx(const std::vector<TestSheet>& sheets, const std::string& strings = "",
                   const std::string& settings = "");

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_TESTS_FORMATS_FORMS_H_
