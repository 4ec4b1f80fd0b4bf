#include "steadymatch/client/formats/results/workbook_writer.h"

#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/results/cell_guard.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::formats {
namespace {

// A text cell needs no apostrophe to stay text, but one that reading would alter needs its guard.
// "_x000D_" would be read as a control character, unless its underscore is escaped.
std::string TextCell(const std::string& text) {
  const bool reads_back = UnguardId(Trim(text)) == text;
  return absl::StrReplaceAll(reads_back ? text : GuardId(text), {{"_x00", "_x005F_x00"}});
}

lxw_error WriteColumnWidths(const ResultTable& table, lxw_worksheet* sheet) {
  constexpr size_t kWidest = 40;
  constexpr size_t kFilterButton = 4;
  for (size_t column = 0; column < table.headings.size(); ++column) {
    size_t width = table.headings[column].size() + kFilterButton;
    for (const std::vector<std::string>& row : table.rows)
      width = std::max(width, row[column].size() + 1);
    const lxw_error error = worksheet_set_column(
        sheet, column, column, static_cast<double>(std::min(width, kWidest)), nullptr);
    if (error != LXW_NO_ERROR) return error;
  }
  return LXW_NO_ERROR;
}

lxw_error WriteSheet(const ResultTable& table, lxw_format* bold, lxw_workbook* book) {
  lxw_worksheet* const sheet = workbook_add_worksheet(book, table.name.c_str());
  if (sheet == nullptr) return LXW_ERROR_CREATING_TMPFILE;
  if (table.headings.size() > LXW_COL_MAX) return LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE;
  lxw_error error = WriteColumnWidths(table, sheet);
  std::vector<bool> is_numeric;
  for (size_t column = 0; column < table.headings.size() && error == LXW_NO_ERROR; ++column) {
    is_numeric.push_back(table.numeric_headings.contains(table.headings[column]));
    error =
        worksheet_write_string(sheet, 0, column, TextCell(table.headings[column]).c_str(), bold);
  }
  for (size_t row = 0; row < table.rows.size(); ++row) {
    for (size_t column = 0; column < table.headings.size() && error == LXW_NO_ERROR; ++column) {
      const std::string& text = table.rows[row][column];
      if (text.empty()) continue;
      double number = 0;
      error = is_numeric[column] && absl::SimpleAtod(text, &number)
                  ? worksheet_write_number(sheet, row + 1, column, number, nullptr)
                  : worksheet_write_string(sheet, row + 1, column, TextCell(text).c_str(), nullptr);
    }
  }
  if (error != LXW_NO_ERROR) return error;
  worksheet_freeze_panes(sheet, 1, 0);
  return worksheet_autofilter(sheet, 0, 0, table.rows.size(), table.headings.size() - 1);
}

}  // namespace

absl::StatusOr<std::string> ToWorkbook(const std::vector<ResultTable>& tables) {
  for (const ResultTable& table : tables) {
    if (std::ssize(table.rows) <= kMostSheetRows) continue;
    return InvalidField("--output", absl::StrCat("the sheet ", Quoted(table.name), " would have ",
                                                 Counted(std::ssize(table.rows), "row"),
                                                 ", more than a workbook holds; write CSV"));
  }
  // The library writes only to a named file.
  std::error_code ignored;
  std::string folder = std::filesystem::temp_directory_path(ignored);
  std::string path = folder + "/steadymatch-XXXXXX";
  const int descriptor = folder.empty() ? -1 : mkstemp(path.data());
  if (descriptor < 0) {
    return InvalidField("--output", "a workbook needs a folder for temporary files; set TMPDIR");
  }
  const absl::Cleanup remove = [&] {
    close(descriptor);
    unlink(path.c_str());
  };
  lxw_workbook_options options{.tmpdir = folder.data()};
  lxw_workbook* const book = workbook_new_opt(path.c_str(), &options);
  if (book == nullptr) return absl::ResourceExhaustedError("out of memory");
  lxw_format* const bold = workbook_add_format(book);
  format_set_bold(bold);
  lxw_error error = LXW_NO_ERROR;
  for (const ResultTable& table : tables) {
    if (error == LXW_NO_ERROR) error = WriteSheet(table, bold, book);
  }
  const lxw_error closed = workbook_close(book);
  if (error == LXW_NO_ERROR) error = closed;
  if (error == LXW_NO_ERROR) return ReadFile(path);
  return InvalidField("--output",
                      absl::StrCat("the workbook cannot be written: ", lxw_strerror(error)));
}

}  // namespace steadymatch::formats
