// Tidies what people type. All text is valid UTF-8.

#ifndef STEADYMATCH_CLIENT_FORMATS_TEXT_TEXT_H_
#define STEADYMATCH_CLIENT_FORMATS_TEXT_TEXT_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace steadymatch::formats {

// Without spaces of any kind, or invisible marks, at either end.
std::string_view Trim(std::string_view text);

// Takes the first line off `text`, with its line break of any kind.
std::string_view TakeLine(std::string_view& text);

// The id that a cell means: trimmed, with single spaces, accents composed, and "1.0" as "1".
std::string CleanName(std::string_view text);

// Equal for texts that differ only in letter case.
std::string FoldCase(std::string_view text);

// Whether the text stands for no answer: a blank, "No preference", "n/a" and the like.
bool IsPlaceholder(std::string_view text);

bool IsDigits(std::string_view text);
bool HasDigit(std::string_view text);

// "yes", "x", "no" and the like.
std::optional<bool> ParseMark(std::string_view text);

// The part of `items` that pass the test, from 0 to 1; 0 if there are none.
template <typename Items, typename Test>
double ShareOf(const Items& items, Test test) {
  const auto count = std::ranges::count_if(items, test);
  return count == 0 ? 0 : static_cast<double>(count) / static_cast<double>(std::size(items));
}

// "1 applicant", "14,359 pairs".
std::string Counted(int64_t count, std::string_view noun);

// The first few items with commas between, and how many more there are.
std::string Abridged(std::span<const std::string> items);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_TEXT_TEXT_H_
