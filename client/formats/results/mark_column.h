// A column such as "settled" or "left". It has either a yes or no for the agent of each row, or the
// ids of the applicants that it holds for, as a list of its own.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_MARK_COLUMN_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_MARK_COLUMN_H_

#include <optional>
#include <string>
#include <string_view>

#include "steadymatch/client/formats/sheet/agent_columns.h"
#include "steadymatch/client/formats/sheet/sheet.h"

namespace steadymatch::formats {

class MarkColumn {
 public:
  // Without a column, nobody is marked. In a column of marks, any other cell is a fault. The sheet
  // must outlive this object.
  MarkColumn(Sheet& sheet, const AgentColumns& agents, std::optional<int> column);

  std::optional<int> column() const { return column_; }
  bool has_marks() const { return has_marks_; }
  // What the row says of its own agent; nothing for a blank.
  std::optional<bool> Mark(int row) const;
  // The applicant whom the cell itself names; empty if nobody.
  std::string Id(int row) const;

 private:
  const Sheet& sheet_;
  std::optional<int> column_;
  bool has_marks_ = false;
};

// Whether at least half of the filled cells are a yes or no beside an agent.
bool HasMarks(const Sheet& sheet, const AgentColumns& agents, int column);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_MARK_COLUMN_H_
