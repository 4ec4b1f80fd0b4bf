#include "steadymatch/client/formats/lists/list_text.h"

#include <algorithm>
#include <string>
#include <utility>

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

struct Item {
  std::string_view name;
  bool tied = false;  // With the one before.
  int blanks_before = 0;
};

std::vector<Item> SplitAt(std::string_view text, char separator) {
  std::vector<Item> items;
  Unbracket(text, "[");
  const std::string tie_separators{separator, ',', ';'};
  int blanks = 0;
  while (!text.empty()) {
    std::string_view item = TakeItem(text, {&separator, 1});
    if (item.empty()) {
      if (separator != ' ') ++blanks;
      continue;
    }
    if (!Unbracket(item, kOpeners)) {
      items.push_back({Unquote(item), /*tied=*/false, std::exchange(blanks, 0)});
      continue;
    }
    const bool has_separator = FindOutside(item, {&separator, 1}) < item.size();
    const std::string_view separators =
        std::string_view(tie_separators).substr(0, has_separator ? 1 : 3);
    for (bool tied = false; !item.empty(); tied = true) {
      items.push_back({Unquote(TakeItem(item, separators)), tied});
    }
  }
  return items;
}

// `names` lie in `text`. Two are tied if a slash parts them, or if the same brackets enclose them.
std::vector<Item> ItemsAround(std::string_view text, const std::vector<std::string_view>& names) {
  std::vector<Item> items;
  Unbracket(text, "[");
  const char* gap = text.data();
  bool in_brackets = false;
  for (const std::string_view name : names) {
    bool tied = in_brackets;
    for (; gap < name.data(); ++gap) {
      if (IsAmong(*gap, kOpeners)) in_brackets = true;
      if (IsAmong(*gap, kClosers)) in_brackets = tied = false;
      if (*gap == '/') tied = !items.empty();
    }
    items.push_back({name, tied});
    gap = name.data() + name.size();
  }
  return items;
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

void AppendListText(std::string_view text, char separator, const NameSet& known, int agent,
                    Place place, Lists& lists) {
  if (separator == ' ' && IsPlaceholder(text)) return;
  std::vector<Item> items = SplitAt(text, separator);
  const auto is_known = [&](const Item& item) { return known.contains(item.name); };
  if (!known.empty() && !std::ranges::all_of(items, is_known)) {
    const NameSet::Pieces pieces = known.Split(text);
    if (pieces.known_share == 1) items = ItemsAround(text, pieces.names);
  }
  for (const Item& item : items) {
    lists.Append(agent, item.name, place, item.tied);
    // So that a couple's lists stay side by side past a blank.
    lists.agents[agent].entries.back().value += item.blanks_before;
  }
}

std::vector<std::string_view> SplitTie(std::string_view text, const NameSet& known) {
  const bool may_be_several = text.find_first_of(";,|/\n([{") != std::string_view::npos;
  if (!may_be_several || known.contains(text)) return {text};
  NameSet::Pieces pieces = known.Split(text);
  if (pieces.known_share == 1) return std::move(pieces.names);
  std::vector<std::string_view> names;
  for (const Item& item : SplitAt(text, ';')) names.push_back(item.name);
  return names.size() > 1 ? names : std::vector{text};
}

}  // namespace steadymatch::formats
