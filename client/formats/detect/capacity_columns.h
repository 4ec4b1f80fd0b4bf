// Checks that a table's capacities were found.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_CAPACITY_COLUMNS_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_CAPACITY_COLUMNS_H_

#include <optional>

#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/client/formats/sheet/sheet.h"

namespace steadymatch::formats {

// Whether the heading says that its numbers are not seats, as "Room" does.
bool CountsSomethingElse(const Heading& heading);

// Uses the column of whole numbers whose heading says "seats" in another language, if there is one.
std::optional<int> TakeForeignCapacities(Sheet& sheet);

// `capacity` is the column that was taken for the capacities, if any.
void CheckCapacityColumns(Sheet& sheet, std::optional<int> capacity, const ImportOptions& options);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_CAPACITY_COLUMNS_H_
