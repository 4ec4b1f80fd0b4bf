// Where in a file something stands.

#ifndef STEADYMATCH_CLIENT_FORMATS_TEXT_PLACE_H_
#define STEADYMATCH_CLIENT_FORMATS_TEXT_PLACE_H_

#include <string>

namespace steadymatch::formats {

// Both count from 1, as spreadsheets and editors do. Column 0 is the whole row.
struct Place {
  int row = 0;
  int column = 0;
};

// A file, or a sheet of one, as messages name it.
struct Source {
  std::string name;
  bool is_table = false;

  // "a.csv, row 3, column B", or "a.json, line 3, column 2".
  std::string At(Place place) const;

  // "row 3" or "line 3".
  std::string Row(int row) const;
};

// "A" for 1, "AA" for 27.
std::string ColumnLetters(int column);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_TEXT_PLACE_H_
