// Finds the row that heads a table's columns, below any titles.

#ifndef STEADYMATCH_CLIENT_FORMATS_SHEET_HEADER_ROW_H_
#define STEADYMATCH_CLIENT_FORMATS_SHEET_HEADER_ROW_H_

#include "steadymatch/client/formats/decode/table.h"

namespace steadymatch::formats {

// REQUIRES: `table` has a row.
int FindHeader(const Table& table);

// Qualtrics heads a table with a row of tags, then one of questions, then mostly one of JSON.
bool IsQualtricsExport(const Table& table);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_SHEET_HEADER_ROW_H_
