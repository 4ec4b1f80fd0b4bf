// The column "settled" of a matching or a departures table. It has either a yes or no for the
// applicant of each row, or the ids of settled applicants as a list of its own.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_SETTLED_COLUMN_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_SETTLED_COLUMN_H_

#include <optional>
#include <string>

#include "steadymatch/client/formats/detect/agent_columns.h"
#include "steadymatch/client/formats/detect/sheet.h"

namespace steadymatch::formats {

class SettledColumn {
 public:
  // Takes the column from `sheet`, if there is one. The sheet must outlive this object.
  SettledColumn(Sheet& sheet, const AgentColumns& agents);

  std::optional<int> column() const { return column_; }
  // What the row says of its own applicant; nothing for a blank.
  std::optional<bool> Mark(int row) const;
  // The applicant whom the cell itself names; empty if nobody.
  std::string Id(int row) const;

 private:
  const Sheet& sheet_;
  std::optional<int> column_;
  bool has_marks_ = false;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_SETTLED_COLUMN_H_
