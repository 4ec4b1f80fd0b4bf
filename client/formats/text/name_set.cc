#include "steadymatch/client/formats/text/name_set.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/spelling.h"

namespace steadymatch::formats {
namespace {

// Longer names are recognised only as whole cells, which bounds the time of a search.
constexpr size_t kLongestSought = 300;

bool IsListPunctuation(char byte) { return kListPunctuation.find(byte) != std::string_view::npos; }

bool IsBetweenWords(char byte) { return absl::ascii_isascii(byte) && !absl::ascii_isalnum(byte); }

}  // namespace

void NameSet::Add(std::string_view name) {
  longest_ = std::max(longest_, std::min(name.size(), kLongestSought));
  folded_.insert(FoldCase(CleanName(name)));
}

bool NameSet::contains(std::string_view text) const {
  return !empty() && folded_.contains(FoldCase(CleanName(text)));
}

double NameSet::Share(std::span<const std::string_view> texts) const {
  return ShareOf(texts, [&](std::string_view text) { return contains(text); });
}

bool NameSet::HasNear(std::string_view text) const {
  const std::string folded = FoldCase(CleanName(text));
  return std::ranges::any_of(folded_,
                             [&](const std::string& name) { return IsSlipOf(folded, name); });
}

template <typename IsBreak>
std::string_view NameSet::LongestPrefix(std::string_view text, IsBreak is_break) const {
  constexpr size_t kSlack = 4;  // For stray spaces and decomposed accents.
  for (size_t end = std::min(text.size(), longest_ + kSlack); end > 0; --end) {
    const bool ends_word = end == text.size() || is_break(text[end]);
    if (ends_word && text[end - 1] != ' ' && contains(text.substr(0, end))) {
      return text.substr(0, end);
    }
  }
  return {};
}

NameSet::Pieces NameSet::Split(std::string_view text) const {
  Pieces pieces;
  double known = 0;
  double unknown = 0;
  while (!text.empty()) {
    size_t length = 1;
    if (!IsListPunctuation(text[0])) {
      length = LongestPrefix(text, IsListPunctuation).size();
      known += static_cast<double>(length);
      if (length > 0) {
        pieces.names.push_back(text.substr(0, length));
      } else {
        length = std::min(text.find_first_of(kListPunctuation), text.size());
        unknown += static_cast<double>(length);
      }
    }
    text.remove_prefix(length);
  }
  if (known > 0) pieces.known_share = known / (known + unknown);
  return pieces;
}

std::optional<std::string_view> NameSet::FindIn(std::string_view text) const {
  std::optional<std::string_view> best;
  for (size_t start = 0; start < text.size(); ++start) {
    if (IsBetweenWords(text[start]) || (start > 0 && !IsBetweenWords(text[start - 1]))) continue;
    const std::string_view name = LongestPrefix(text.substr(start), IsBetweenWords);
    if (!name.empty() && (!best || name.size() >= best->size())) best = name;
  }
  return best;
}

}  // namespace steadymatch::formats
