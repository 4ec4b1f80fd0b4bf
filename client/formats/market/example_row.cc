#include "steadymatch/client/formats/market/example_row.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

constexpr auto kPlaceWords = std::to_array({"1st", "2nd", "3rd", "4th"});

// Short and safe for a terminal, as Quoted() makes it, but without the quotes.
std::string Shown(std::string_view name) {
  constexpr size_t kLongest = 40;
  size_t length = std::min(name.size(), kLongest);
  while (length < name.size() && (name[length] & 0xC0) == 0x80) ++length;  // Within a character.
  const std::string quoted = Quoted(name.substr(0, length));
  return quoted.substr(1, quoted.size() - 2) + (length < name.size() ? "..." : "");
}

}  // namespace

// The list of a couple's member means nothing alone.
const ListOwner& ExampleAgent(const Lists& lists) {
  const auto found = std::ranges::find_if(lists.agents, [](const ListOwner& agent) {
    return agent.entries.size() > 1 && FindCell(agent.rule_cells, RuleField::kPartner) == nullptr;
  });
  return found != lists.agents.end() ? *found : lists.agents[0];
}

std::string DescribeAgent(const ListOwner& agent, const Lists& lists) {
  std::vector<ListItem> entries = agent.entries;
  const auto key = [&](const ListItem& entry) { return SortKey(entry.value, lists.values); };
  std::ranges::stable_sort(entries, {}, key);
  absl::flat_hash_set<int> seen;
  std::erase_if(entries, [&](const ListItem& entry) {
    return IsPlaceholder(lists.names[entry.name]) || !seen.insert(entry.name).second;
  });
  std::string text = Shown(agent.id);
  if (agent.capacity)
    absl::StrAppend(&text, " (", Counted(static_cast<int64_t>(*agent.capacity), "seat"), ")");
  if (agent.merit) absl::StrAppend(&text, " (merit ", *agent.merit, ")");
  size_t place = 0;
  for (size_t i = 0; i < std::min(entries.size(), kPlaceWords.size()); ++i) {
    if (i > 0 && key(entries[i]) == key(entries[i - 1])) {
      text += " = ";
    } else {
      absl::StrAppend(&text, i == 0 ? ": " : ", ", kPlaceWords[place++], " ");
    }
    text += Shown(lists.names[entries[i].name]);
  }
  if (entries.size() > kPlaceWords.size())
    absl::StrAppend(&text, ", and ", entries.size() - kPlaceWords.size(), " more");
  return text;
}

}  // namespace steadymatch::formats
