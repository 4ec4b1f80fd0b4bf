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

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_CELL_GUARD_H_
