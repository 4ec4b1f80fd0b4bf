// Finds the column that says whose row it is.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_ID_COLUMN_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_ID_COLUMN_H_

#include <optional>
#include <string>

#include "steadymatch/client/formats/detect/reading.h"
#include "steadymatch/client/formats/detect/sheet.h"

namespace steadymatch::formats {

struct IdColumn {
  // Empty if the row has no id.
  std::string Read(const Sheet& sheet, int row) const;
  std::string Label(const Sheet& sheet) const;

  int column = 0;
  std::optional<int> surname;  // Where `column` has only first names.
};

// Uses the likeliest unused column: by its heading ("Student ID", then "Name", then "E-mail"),
// unless another holds far more of `names`.
std::optional<IdColumn> TakeIdColumn(Sheet& sheet, Role role, const NameSet& names);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_ID_COLUMN_H_
