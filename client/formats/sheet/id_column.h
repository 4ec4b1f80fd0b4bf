// Finds the columns that say whose row it is.

#ifndef STEADYMATCH_CLIENT_FORMATS_SHEET_ID_COLUMN_H_
#define STEADYMATCH_CLIENT_FORMATS_SHEET_ID_COLUMN_H_

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "steadymatch/client/formats/sheet/sheet.h"
#include "steadymatch/client/formats/text/name_set.h"

namespace steadymatch::formats {

struct IdColumn {
  // Empty if the row has no id.
  std::string Read(const Sheet& sheet, int row) const;
  std::string Label(const Sheet& sheet) const;
  std::string FlagValue(const Sheet& sheet) const;
  // For places; -1 if there is none.
  int first() const { return parts.empty() ? -1 : parts[0]; }

  // Mostly one; a first name and a surname are two. Without any, the rows are numbered from 1.
  std::vector<int> parts;
};

struct IdQuest {
  Role role;
  const NameSet& names;        // What other files call these agents.
  std::span<const int> taken;  // Columns that hold something else.
  bool may_repeat = false;     // An agent has several rows.
};

// The likeliest unused column: by its heading ("Student ID", then "Name", then "E-mail") and its
// cells, unless another holds far more of the names.
std::optional<IdColumn> FindIdColumn(const Sheet& sheet, const IdQuest& quest);

// The columns with a person's own name, used or not.
std::optional<IdColumn> FindPersonName(const Sheet& sheet);

// The first column of e-mail addresses that is not said to be somebody else's.
std::optional<int> FindEmailColumn(const Sheet& sheet);

// Whether a form has numbered its responses in this column.
bool IsResponseNumber(const Sheet& sheet, int column);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_SHEET_ID_COLUMN_H_
