#include "steadymatch/client/formats/market/list_text.h"

#include <algorithm>
#include <string>

#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

constexpr std::string_view kOpeners = "[({";
constexpr std::string_view kClosers = "])}";

bool IsAmong(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

// The position of the first of `stops` outside brackets and quoted items, or the text's size.
size_t FindOutside(std::string_view text, std::string_view stops) {
  int depth = 0;
  bool at_item_start = true;
  for (size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (depth == 0 && IsAmong(letter, stops)) return i;
    if (at_item_start && IsAmong(letter, "'\"")) {
      // An apostrophe may also begin a name. A closing quote ends its item.
      const size_t close = text.find(letter, i + 1);
      const size_t after =
          close == std::string_view::npos ? close : text.find_first_not_of(' ', close + 1);
      if (close != std::string_view::npos &&
          (after == std::string_view::npos || IsAmong(text[after], ",;|>\r\n])}"))) {
        i = close;
      }
    }
    depth += IsAmong(letter, kOpeners) - (depth > 0 && IsAmong(letter, kClosers));
    if (letter != ' ') at_item_start = IsAmong(letter, ",;|>\n[({");
  }
  return text.size();
}

// Takes off a pair of brackets that encloses all of the text, which those of "(A) and (B)" do not.
bool Unbracket(std::string_view& text, std::string_view openers) {
  if (text.size() < 2 || !IsAmong(text.front(), openers) ||
      FindOutside(text.substr(1), kClosers) != text.size() - 2) {
    return false;
  }
  text = Trim(text.substr(1, text.size() - 2));
  return true;
}

std::string_view Unquote(std::string_view text) {
  const bool quoted =
      text.size() >= 2 && IsAmong(text.front(), "'\"") && text.back() == text.front();
  return quoted ? Trim(text.substr(1, text.size() - 2)) : text;
}

std::string_view TakeItem(std::string_view& text, std::string_view separators) {
  const size_t end = FindOutside(text, separators);
  const std::string_view item = Trim(text.substr(0, end));
  text.remove_prefix(std::min(end + 1, text.size()));
  return item;
}

}  // namespace

char DetectSeparator(std::span<const std::string_view> texts) {
  for (const char separator : {';', '|', '>', ',', '\n'}) {
    for (std::string_view text : texts) {
      if (!IsAmong(separator, text)) continue;
      Unbracket(text, "[");
      if (FindOutside(text, {&separator, 1}) < text.size()) return separator;
    }
  }
  const bool only_numbers = std::ranges::all_of(texts, [](std::string_view text) {
    return text.find_first_not_of("0123456789 ()[]{}") == std::string_view::npos ||
           IsPlaceholder(text);
  });
  return only_numbers ? ' ' : ',';
}

void AppendListText(std::string_view text, char separator, int agent, Place place, Lists& lists) {
  if (separator == ' ' && IsPlaceholder(text)) return;
  Unbracket(text, "[");
  const std::string tie_separators{separator, ',', ';'};
  while (!text.empty()) {
    std::string_view item = TakeItem(text, {&separator, 1});
    if (item.empty()) continue;
    if (!Unbracket(item, kOpeners)) {
      lists.Append(agent, Unquote(item), place);
      continue;
    }
    const bool has_separator = FindOutside(item, {&separator, 1}) < item.size();
    const std::string_view separators =
        std::string_view(tie_separators).substr(0, has_separator ? 1 : 3);
    for (bool tied = false; !item.empty(); tied = true) {
      lists.Append(agent, Unquote(TakeItem(item, separators)), place, tied);
    }
  }
}

}  // namespace steadymatch::formats
