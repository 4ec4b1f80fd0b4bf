// Aligned columns for the terminal.

#ifndef STEADYMATCH_CLIENT_CLI_TERMINAL_TEXT_TABLE_H_
#define STEADYMATCH_CLIENT_CLI_TERMINAL_TEXT_TABLE_H_

#include <string>
#include <vector>

namespace steadymatch::cli {

class TextTable {
 public:
  // `alignment` has an 'l' or an 'r' for each column.
  explicit TextTable(std::string alignment);

  // The cells may hold any text; they are made harmless.
  void AddRow(std::vector<std::string> cells);

  // One indented line for each row.
  std::string Text() const;

 private:
  std::string alignment_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_TERMINAL_TEXT_TABLE_H_
