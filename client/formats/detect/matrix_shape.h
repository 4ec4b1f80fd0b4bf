// Tells a matrix from other tables of numbers, and which way round it is.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_MATRIX_SHAPE_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_MATRIX_SHAPE_H_

#include <optional>
#include <string_view>
#include <vector>

#include "steadymatch/client/formats/detect/reading.h"
#include "steadymatch/client/formats/detect/sheet.h"

namespace steadymatch::formats {

// The name that heads a column of a matrix. A form's grid puts it in brackets after the question:
// "Rank the projects [North]".
std::string_view MatrixName(const Sheet& sheet, int column);

// The unused columns that could be a matrix's: headed by a name, with numbers or blanks below.
std::vector<int> FindMatrixColumns(const Sheet& sheet, const Reading& reading);

// Whether the columns could as well be first, second and third choices among numbered agents.
bool CouldBeChoices(const Sheet& sheet, const std::vector<int>& columns);

// kMatrix or kTransposed, by the corner ("Student \ Project") and the names in the other file. None
// if these fit both ways.
std::optional<Layout> OrientMatrix(const Sheet& sheet, int id_column,
                                   const std::vector<int>& columns, const Reading& reading);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_MATRIX_SHAPE_H_
