#include "steadymatch/client/formats/decode/number_format.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/time/time.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {

// Only the first section counts, which is that of positive numbers (ECMA-376, 18.8.31).
NumberFormat::NumberFormat(std::string_view code) {
  if (code.size() < 40 && code.find_first_not_of('0') == std::string_view::npos) {
    least_digits_ = code.size();
  }
  while (!code.empty() && code[0] != ';') {
    const char symbol = code[0];
    size_t length = 1;
    if (symbol == '"' || symbol == '[') {
      length = std::min(code.find(symbol == '"' ? '"' : ']', 1), code.size() - 1) + 1;
    } else if (symbol == '\\' || symbol == '_' || symbol == '*') {
      length = std::min<size_t>(code.size(), 2);
    }
    const bool is_literal = symbol == '"' || symbol == '\\';
    if (is_literal && code.substr(0, length).find('%') != std::string_view::npos) {
      appends_percent_ = true;
    }
    if (symbol == '%') is_percentage_ = true;
    if (symbol == 'y' || symbol == 'd' || symbol == 'Y' || symbol == 'D') is_date_ = true;
    code.remove_prefix(length);
  }
}

std::string_view NumberFormat::BuiltIn(int id) {
  if (id == 9 || id == 10) return "0%";
  return (id >= 14 && id <= 17) || id == 22 ? "yyyy-mm-dd" : "";
}

std::string NumberFormat::Show(const std::string& stored, double number) const {
  // Excel shows 15 digits, and stores 1.1 as 1.1000000000000001.
  if (is_percentage_) return absl::StrFormat("%.15g%%", 100 * number);
  std::string text = IsDigits(stored) ? stored : absl::StrFormat("%.15g", number);
  if (IsDigits(text) && text.size() < least_digits_) {
    text.insert(0, least_digits_ - text.size(), '0');
  }
  return appends_percent_ ? text + "%" : text;
}

std::string DateText(std::string_view days) {
  constexpr double kLastDay = 2'958'465;  // The end of the year 9999.
  std::string text(days);
  double count = 0;
  const bool is_day = absl::SimpleAtod(text, &count) && count >= 1 && count <= kLastDay;
  if (!is_day) return text;
  const absl::CivilSecond moment = absl::CivilSecond(1899, 12, 30) + std::llround(count * 86'400);
  return absl::FormatTime(count == std::trunc(count) ? "%Y-%m-%d" : "%Y-%m-%d %H:%M:%S",
                          absl::FromCivil(moment, absl::UTCTimeZone()), absl::UTCTimeZone());
}

}  // namespace steadymatch::formats
