// Whether a table of departures is a list of leavers, or a roster on which they are ticked.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_LEAVER_COLUMN_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_LEAVER_COLUMN_H_

#include <optional>
#include <string>

#include "steadymatch/client/formats/results/mark_column.h"

namespace steadymatch::formats {

// A column such as "Withdrawn?", if it has marks or is the only list of applicants. Wholly blank,
// it counts only beside a column of the settled.
std::optional<int> TakeLeaverColumn(Sheet& sheet, const AgentColumns& agents,
                                    const MarkColumn& settled);

// Without marks every row is a leaver. So a column that may say otherwise is a fault, as are marks
// whose sense is in doubt.
void RefuseColumnsThatMayTellWhoStays(Sheet& sheet, const AgentColumns& agents,
                                      const MarkColumn& left);

// For a row that names a program and does not say why: a number in an unused column may be seats.
void RefuseSeatsOfProgramThatLeaves(Sheet& sheet, int row, const std::string& program);

// Whether the column can stand in for one of applicants.
bool ListsIds(const Sheet& sheet, const MarkColumn& list);

// In a matching, such a column would be passed over, and its leavers would keep their places.
void RefuseColumnsThatTellWhoLeft(Sheet& sheet);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_LEAVER_COLUMN_H_
