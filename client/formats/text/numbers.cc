#include "steadymatch/client/formats/text/numbers.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "absl/strings/ascii.h"
#include "steadymatch/client/formats/text/heading.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

std::optional<double> ParsePlainNumber(std::string_view text) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(number)) {
    return std::nullopt;
  }
  return number;
}

bool TakePrefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view TakeDigits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<double> ParseWithMarks(std::string_view text, std::string_view decimal,
                                     std::string_view thousands) {
  const bool percent = text.ends_with('%');
  if (percent) text = Trim(text.substr(0, text.size() - 1));
  std::string plain;
  if (!TakePrefix(text, "+") && (TakePrefix(text, "-") || TakePrefix(text, "\u2212"))) plain = "-";
  const std::string_view lead = TakeDigits(text);
  plain += lead;
  if (!lead.empty() && lead.size() <= 3 && lead[0] != '0') {
    while (TakePrefix(text, thousands) || TakePrefix(text, " ") || TakePrefix(text, "'") ||
           TakePrefix(text, "\u00A0") || TakePrefix(text, "\u202F") || TakePrefix(text, "\u2019")) {
      const std::string_view group = TakeDigits(text);
      if (group.size() != 3) return std::nullopt;
      plain += group;
    }
  }
  if (TakePrefix(text, decimal)) plain.append(".").append(TakeDigits(text));
  if (!text.empty() && absl::ascii_tolower(text[0]) != 'e') return std::nullopt;
  if (percent && text.empty())
    return ParsePlainNumber(plain + "e-2");  // Dividing would round twice.
  const std::optional<double> number = ParsePlainNumber(plain.append(text));
  return number && percent ? *number / 100 : number;
}

}  // namespace

std::optional<double> ParseNumber(std::string_view text, DecimalMark mark) {
  if (IsDigits(text)) return ParsePlainNumber(text);
  const std::optional<double> with_point =
      mark == DecimalMark::kComma ? std::nullopt : ParseWithMarks(text, ".", ",");
  const std::optional<double> with_comma =
      mark == DecimalMark::kPoint ? std::nullopt : ParseWithMarks(text, ",", ".");
  if (with_point && with_comma && *with_point != *with_comma) return std::nullopt;
  return with_point ? with_point : with_comma;
}

bool IsNumber(std::string_view text) {
  return ParseNumber(text, DecimalMark::kPoint) || ParseNumber(text, DecimalMark::kComma);
}

bool AreRanking(std::vector<double> numbers) {
  std::ranges::sort(numbers);
  int place = 0;
  return std::ranges::all_of(numbers, [&](double number) { return number == ++place; });
}

std::optional<double> ParseOrdinal(std::string_view text) {
  if (text.size() > 30) return std::nullopt;
  const Heading heading = Heading::Of(text);
  if (!heading.IsChoice() || heading.has_unknown_word || heading.role) return std::nullopt;
  return heading.ordinal;
}

std::optional<LabelledNumber> ParseLabelledNumber(std::string_view text) {
  const std::string_view digits = TakeDigits(text);
  if (digits.empty() || digits.size() > 3) return std::nullopt;
  text = Trim(text);
  for (const std::string_view link :
       {"=", ":", "(", "- ", "\u2013", "is ", "being ", "means ", "for ", "as ", "ist "}) {
    if (!TakePrefix(text, link)) continue;
    text = Trim(text);
    const bool is_number =
        !text.empty() && absl::ascii_isdigit(text[0]) && !text.starts_with("1st");
    if (text.empty() || is_number) return std::nullopt;
    return LabelledNumber{static_cast<int>(*ParsePlainNumber(digits)), text};
  }
  return std::nullopt;
}

bool IsValue(std::string_view text) {
  return IsNumber(text) || ParseOrdinal(text) || ParseLabelledNumber(text);
}

}  // namespace steadymatch::formats
