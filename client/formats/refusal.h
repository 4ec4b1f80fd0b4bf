// Words a failure so that it fits one screen.

#ifndef STEADYMATCH_CLIENT_FORMATS_REFUSAL_H_
#define STEADYMATCH_CLIENT_FORMATS_REFUSAL_H_

#include <string>
#include <vector>

#include "absl/status/status.h"

namespace steadymatch::formats {

// Adds lines that follow the faults: the likely cause, and the flags that cure it.
absl::Status WithAdvice(absl::Status status, const std::vector<std::string>& lines);

enum class Detail { kOneScreen, kEveryFault };

// The faults or else the message, then the advice. Where the faults do not fit one screen, each
// kind is shown by its first few and counted.
std::vector<std::string> RefusalLines(const absl::Status& status, Detail detail);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_REFUSAL_H_
