#include "steadymatch/core/base/spelling.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "absl/strings/ascii.h"

namespace steadymatch {
namespace {

// Longer names are compared by their start, which bounds the time.
constexpr size_t kComparedLength = 80;

// Levenshtein's distance, or `limit` if it is no less.
size_t EditDistance(std::string_view left, std::string_view right, size_t limit) {
  std::array<size_t, kComparedLength + 1> row;
  std::iota(row.begin(), row.begin() + right.size() + 1, 0);
  for (const char letter : left) {
    size_t diagonal = row[0]++;
    size_t least = row[0];
    for (size_t i = 1; i <= right.size(); ++i) {
      const size_t replaced =
          diagonal + (absl::ascii_tolower(letter) != absl::ascii_tolower(right[i - 1]));
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
      least = std::min(least, row[i]);
    }
    if (least >= limit) return limit;
  }
  return row[right.size()];
}

}  // namespace

std::optional<std::string_view> NearestName(std::string_view text,
                                            std::span<const std::string> names) {
  std::optional<std::string_view> nearest;
  size_t least = kComparedLength + 1;
  for (const std::string_view name : names) {
    const size_t distance =
        EditDistance(text.substr(0, kComparedLength), name.substr(0, kComparedLength), least);
    if (distance < least) {
      least = distance;
      nearest = name;
    }
  }
  const bool is_alike = nearest && 3 * least <= 2 * std::max(text.size(), nearest->size());
  return is_alike ? nearest : std::nullopt;
}

bool IsSlipOf(std::string_view text, std::string_view name) {
  const size_t length = std::max(text.size(), name.size());
  if (length < 4 || length > kComparedLength) return text == name;
  const size_t too_far = length < 8 ? 2 : 3;
  return EditDistance(text, name, too_far) < too_far;
}

}  // namespace steadymatch
