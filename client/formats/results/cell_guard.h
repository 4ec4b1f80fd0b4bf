// Keeps an id as it is on its way through a spreadsheet's cell.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_CELL_GUARD_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_CELL_GUARD_H_

#include <string>
#include <string_view>

namespace steadymatch::formats {

// An id that would be taken for a formula, or trimmed, gets an apostrophe at the end in question.
std::string GuardId(std::string_view id);

// The inverse. An apostrophe that GuardId() would not have added stays, as in "'t Hooft".
std::string UnguardId(std::string_view cell);

// Without it, Excel reads UTF-8 as a code page.
inline constexpr char kByteOrderMark[] = "\xEF\xBB\xBF";

// A guarded id as a cell of a CSV file.
std::string IdCell(std::string_view id);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_CELL_GUARD_H_
