// Writes tables as the sheets of an Excel workbook.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_WORKBOOK_WRITER_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_WORKBOOK_WRITER_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/client/formats/results/result_table.h"

namespace steadymatch::formats {

// Below the header.
inline constexpr int kMostSheetRows = 1'048'575;

// The bytes of the file. Text is stored as text, so it is never taken for a formula or a number.
absl::StatusOr<std::string> ToWorkbook(const std::vector<ResultTable>& tables);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_WORKBOOK_WRITER_H_
