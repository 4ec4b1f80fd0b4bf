// A table with its header found. It keeps track of the columns that have been put to use, so that
// the account can name the others.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_SHEET_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_SHEET_H_

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "steadymatch/client/formats/decode/table.h"
#include "steadymatch/client/formats/findings.h"
#include "steadymatch/client/formats/text/heading.h"

namespace steadymatch::formats {

class Sheet {
 public:
  // `table` has a row. It and `findings` must outlive the sheet.
  Sheet(const Table& table, DecimalMark mark, Findings& findings);

  // Makes data of the header and the rows below it, and with `from_top` of those above it too.
  void DropHeader(bool from_top);
  // Leaves out a last row such as "Total, 928".
  void DropTotals();

  const Source& source() const { return table_.source; }
  int header_row() const { return header_; }
  int width() const { return static_cast<int>(headings_.size()); }
  int width(int row) const { return table_.width(row); }
  const std::vector<int>& rows() const { return rows_; }  // Those with data.
  std::string_view cell(int row, int column) const { return table_.cell(row, column); }
  Place place(int row, int column) const { return table_.place(row, column); }
  std::string_view title(int column) const { return has_header_ ? cell(header_, column) : ""; }
  const Heading& heading(int column) const { return headings_[column]; }

  // For messages: the heading in quotes, or the column's letter.
  std::string Label(int column) const;
  std::string Labels(std::span<const int> columns) const;

  void Use(int column) { used_[column] = true; }
  // The unused columns that have a heading or data, and pass the test.
  std::vector<int> Unused(absl::FunctionRef<bool(int column)> test) const;
  std::vector<int> Unused() const;
  // Uses the one unused column that passes the test. Several are a fault, which ends in `remedy`.
  std::optional<int> Take(absl::FunctionRef<bool(const Heading&)> test, const std::string& remedy);
  // Uses the column with this heading or letter, which was given in `flag`. None is a fault.
  std::optional<int> TakeNamed(const std::string& name, const std::string& flag);

  // The first few cells of a column that are neither blank nor placeholders.
  std::vector<std::string_view> Sample(int column) const;
  // Whether at least half of a sample are numbers, or ranks such as "2nd".
  bool IsNumeric(int column) const;
  bool HasRepeats(int column) const;

  // None for a blank or a placeholder. For anything else but a number, also a fault. In a count,
  // the point of "1.000" is in doubt even where others are decimal points.
  std::optional<double> Number(int row, int column, bool is_count = false);

  void AddFault(int row, int column, std::string description);
  void AddHeaderFault(std::string description);

  // Gives the account, and a fault for each cell that lies beyond the header.
  void Finish(const std::string& summary);

 private:
  void CollectRows(int first);
  void Skip(int row, const char* what);
  DecimalMark PrevailingMark();

  const Table& table_;
  DecimalMark given_mark_;
  std::optional<DecimalMark> prevailing_mark_;
  Findings& findings_;
  int header_;
  bool has_header_ = true;
  std::vector<Heading> headings_;
  std::vector<bool> used_;  // Also set for the columns that are wholly empty.
  std::vector<int> rows_;
  std::vector<std::string> skipped_;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_SHEET_H_
