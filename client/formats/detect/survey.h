// A sheet with what is known of it before any layout is proposed: what its columns' cells hold, and
// which columns are spoken for by a flag or hold a quantity.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_SURVEY_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_SURVEY_H_

#include <optional>
#include <string>
#include <vector>

#include "steadymatch/client/formats/findings.h"
#include "steadymatch/client/formats/lists/reading.h"
#include "steadymatch/client/formats/lists/table_plan.h"
#include "steadymatch/client/formats/sheet/sheet.h"

namespace steadymatch::formats {

// What a sample of a column's cells holds.
struct ColumnLook {
  // Text that names the other side's agents. This is the strongest evidence that there is.
  bool NamesOthers() const { return !is_numeric && naming_share >= 0.5; }
  // Numbers that are all ids of the other side. So are a year group and a rank, often enough.
  bool NumbersFit() const { return is_numeric && naming_share >= 0.9; }

  int cell_count = 0;
  double naming_share = 0;
  int name_count = 0;  // More than the cells if some are lists.
  bool is_numeric = false;
  bool holds_values = false;  // Numbers, or the likes of "2nd" and "5 - Love it".
  bool has_lists = false;
};

class Survey {
 public:
  // `reading` and the sheet's table must outlive the survey. `is_unsure` says that another survey
  // sees the table differently, and that the cells cannot tell which is right.
  Survey(const Sheet& sheet, const Reading& reading, bool is_unsure);
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;

  const Sheet& sheet() const { return sheet_; }
  Sheet& sheet() { return sheet_; }
  const Reading& reading() const { return reading_; }
  const ColumnLook& look(int column) const { return looks_[column]; }
  bool is_unsure() const { return is_unsure_; }
  // After a fault, no layout is proposed.
  const Findings& findings() const { return findings_; }

  // The layout that a flag or the exporting program gives; kDetect if neither does.
  Layout layout() const { return layout_; }
  bool Allows(Layout layout) const { return layout_ == Layout::kDetect || layout_ == layout; }
  // The columns of the preferences, if they are given in the same way.
  const std::vector<int>& given_columns() const { return given_columns_; }
  const std::optional<IdColumn>& given_id() const { return given_id_; }
  // What all plans for this sheet share.
  const TablePlan& base() const { return base_; }

  // The unused columns whose heading is no more than "Student" or "Project ID".
  std::vector<int> ColumnsNaming(Role role) const;
  // The unused columns that name the other side, unless headed as something other than choices.
  std::vector<int> ColumnsOfNames() const;
  // The given id, or else the likeliest besides the columns that are `taken`.
  std::optional<IdColumn> IdBesides(const std::vector<int>& taken, bool may_repeat = false) const;

 private:
  void TakeGivenId();
  void TakeGivenColumns();
  void TakeQuantityColumns();
  void TakeUnheadedCapacities();
  std::optional<int> TakeNamed(const std::string& name, const std::string& flag);

  Findings findings_;
  Sheet sheet_;
  const Reading& reading_;
  bool is_unsure_;
  Layout layout_;
  std::vector<ColumnLook> looks_;
  std::vector<int> given_columns_;
  std::optional<IdColumn> given_id_;
  TablePlan base_;
};

// "Current school", "Assigned project": names of programs that are facts, not wishes.
bool HeadsFacts(const Heading& heading);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_SURVEY_H_
