// The times at which forms were sent: "2030-03-04 09:12", "3/4/30 9:12:00 PM".

#ifndef STEADYMATCH_CLIENT_FORMATS_TEXT_TIMESTAMP_H_
#define STEADYMATCH_CLIENT_FORMATS_TEXT_TIMESTAMP_H_

#include <optional>
#include <string_view>

#include "absl/time/civil_time.h"

namespace steadymatch::formats {

// Decides "3/4/2030". A date that starts with its year is read the same either way.
enum class DayOrder { kDayFirst, kMonthFirst };

// None unless the text is a date with a time of day. A time zone is ignored.
std::optional<absl::CivilSecond> ParseTimestamp(std::string_view text, DayOrder order);

bool IsTimestamp(std::string_view text);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_TEXT_TIMESTAMP_H_
