// A table with its header found. It keeps track of the columns that have been put to use, so that
// the account can name the others.

#ifndef STEADYMATCH_CLIENT_FORMATS_SHEET_SHEET_H_
#define STEADYMATCH_CLIENT_FORMATS_SHEET_SHEET_H_

#include <cstdint>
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

  // A copy that reports to other findings.
  Sheet CopyFor(Findings& findings) const;
  // The same with only the first and last rows, to try a reading on.
  Sheet ExcerptFor(Findings& findings) const;

  // Makes data of the header and the rows below it, and with `from_top` of those above it too.
  void DropHeader(bool from_top);
  // Leaves out a last row such as "Total, 928".
  void DropTotals();
  // Leaves out the rows that pass the test. The account calls each `what`.
  void DropRows(absl::FunctionRef<bool(int row)> test, const char* what);

  const Table& table() const { return *table_; }
  const Source& source() const { return table_->source; }
  Findings& findings() { return *findings_; }
  bool has_header() const { return has_header_; }
  int header_row() const { return header_; }
  int width() const { return static_cast<int>(headings_.size()); }
  int width(int row) const { return table_->width(row); }
  const std::vector<int>& rows() const { return rows_; }  // Those with data.
  std::string_view cell(int row, int column) const { return table_->cell(row, column); }
  Place place(int row, int column) const { return table_->place(row, column); }
  std::string_view title(int column) const { return has_header_ ? cell(header_, column) : ""; }
  const Heading& heading(int column) const { return headings_[column]; }

  // For messages: the heading in quotes, or the column's letter.
  std::string Label(int column) const;
  std::string Labels(std::span<const int> columns) const;
  // For flags: the heading if it is short and plain, or else the letter.
  std::string FlagValue(int column) const;
  std::vector<std::string> FlagValues(std::span<const int> columns) const;

  void Use(int column) { states_[column] = State::kUsed; }
  // Takes a column out of consideration. The account calls it ignored.
  void SetAside(int column) { states_[column] = State::kSetAside; }
  // The columns that have a heading or data, are neither used nor set aside, and pass the test.
  std::vector<int> Unused(absl::FunctionRef<bool(int column)> test) const;
  std::vector<int> Unused() const;
  // Those, and the ones that are set aside.
  std::vector<int> Ignored() const;

  // Uses the one unused column that passes the test. Several are a fault, for which `choose` gives
  // the flag that picks one.
  std::optional<int> Take(absl::FunctionRef<bool(const Heading&)> test,
                          Remedy (*choose)(const std::string& column) = nullptr);
  // The unused columns with this heading, or else with this letter.
  std::vector<int> FindNamed(const std::string& name) const;
  // Uses the one such column, which was given in `flag`. None is a fault.
  std::optional<int> TakeNamed(const std::string& name, const std::string& flag);

  // The first few cells of a column that are neither blank nor placeholders.
  std::vector<std::string_view> Sample(int column) const;
  // Whether at least half of a sample are numbers, or ranks such as "2nd".
  bool IsNumeric(int column) const;
  // Whether it holds dates with a time of day.
  bool IsTime(int column) const;
  // Its title, or its label if it has none.
  std::string TitleOrLabel(int column) const {
    return title(column).empty() ? Label(column) : std::string(title(column));
  }
  int BlankCount(int column) const;
  int DistinctCount(int column) const;
  bool HasRepeats(int column) const { return DistinctCount(column) < std::ssize(rows_); }

  // None for a blank or a placeholder. For anything else but a number, also a fault. In a count,
  // the point of "1.000" is in doubt even where others are decimal points.
  std::optional<double> Number(int row, int column, bool is_count = false);

  void AddFault(int row, int column, const std::string& description,
                const std::vector<Remedy>& cures = {});
  void AddHeaderFault(const std::string& description, const std::vector<Remedy>& cures = {});

  // Gives the account, and a fault for each cell beyond the header and each flaw in a used column.
  void Finish(const std::string& summary);

 private:
  enum class State : uint8_t { kUnused, kUsed, kSetAside, kEmpty };

  void CollectRows(int first);
  void Skip(int row, const char* what);
  void ReportFlaws();
  DecimalMark PrevailingMark();

  const Table* table_;
  DecimalMark given_mark_;
  std::optional<DecimalMark> prevailing_mark_;
  Findings* findings_;
  int header_;
  bool has_header_ = true;
  std::vector<Heading> headings_;
  std::vector<State> states_;
  std::vector<int> rows_;
  std::vector<std::string> skipped_;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_SHEET_SHEET_H_
