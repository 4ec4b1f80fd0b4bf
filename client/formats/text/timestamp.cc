#include "steadymatch/client/formats/text/timestamp.h"

#include <charconv>
#include <string>
#include <utility>

#include "absl/strings/match.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// Takes one of `separators`, if any are given, and a number.
bool TakeTimePart(std::string_view& text, std::string_view separators, int& number) {
  const size_t start = text.find_first_not_of(separators);
  if (start == std::string_view::npos || (start == 0) != separators.empty()) return false;
  const auto [end, error] = std::from_chars(text.data() + start, text.data() + text.size(), number);
  if (error != std::errc() || number < 0 || number > 9999) return false;
  text.remove_prefix(end - text.data());
  return true;
}

}  // namespace

std::optional<absl::CivilSecond> ParseTimestamp(std::string_view text, DayOrder order) {
  int day = 0;
  int month = 0;
  int year = 0;
  int hour = 0;
  int minute = 0;
  int second = 0;
  if (!TakeTimePart(text, "", day) || !TakeTimePart(text, "-/. ", month) ||
      !TakeTimePart(text, "-/. ", year) || !TakeTimePart(text, " T,", hour) ||
      !TakeTimePart(text, ":.", minute)) {
    return std::nullopt;
  }
  TakeTimePart(text, ":.", second);
  if (day > 31) {
    std::swap(day, year);
  } else if (order == DayOrder::kMonthFirst) {
    std::swap(day, month);
  }
  if (day < 1 || day > 31 || month < 1 || month > 12 || hour > 24) return std::nullopt;
  const std::string rest = FoldCase(Trim(text));
  if (absl::StartsWith(rest, "am") || absl::StartsWith(rest, "a.")) hour %= 12;
  if (absl::StartsWith(rest, "pm") || absl::StartsWith(rest, "p.")) hour = hour % 12 + 12;
  return absl::CivilSecond(year < 100 ? year + 2000 : year, month, day, hour, minute, second);
}

bool IsTimestamp(std::string_view text) {
  return text.find(':') != std::string_view::npos &&
         (ParseTimestamp(text, DayOrder::kDayFirst) || ParseTimestamp(text, DayOrder::kMonthFirst));
}

}  // namespace steadymatch::formats
