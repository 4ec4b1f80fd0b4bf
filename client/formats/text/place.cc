#include "steadymatch/client/formats/text/place.h"

#include "absl/strings/str_cat.h"

namespace steadymatch::formats {

std::string Source::At(Place place) const {
  std::string text = absl::StrCat(name, ", ", Row(place.row));
  if (place.column == 0) return text;
  return text + ", column " + (is_table ? ColumnLetters(place.column) : absl::StrCat(place.column));
}

std::string Source::Row(int row) const { return absl::StrCat(is_table ? "row " : "line ", row); }

std::string ColumnLetters(int column) {
  std::string letters;
  for (; column > 0; column = (column - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('A' + (column - 1) % 26));
  }
  return letters;
}

}  // namespace steadymatch::formats
