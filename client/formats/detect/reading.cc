#include "steadymatch/client/formats/detect/reading.h"

#include <algorithm>

#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {

NameSet NameSet::OfAgents(const Lists& lists) {
  NameSet set;
  for (const ListOwner& agent : lists.agents) set.folded_.insert(FoldCase(agent.id));
  return set;
}

NameSet NameSet::OfNames(const Lists& lists) {
  NameSet set;
  for (const std::string& name : lists.names) set.folded_.insert(FoldCase(name));
  return set;
}

bool NameSet::contains(std::string_view text) const {
  return !empty() && folded_.contains(FoldCase(CleanName(text)));
}

double NameSet::Share(std::span<const std::string_view> texts) const {
  const auto count =
      std::ranges::count_if(texts, [&](std::string_view text) { return contains(text); });
  return count == 0 ? 0 : static_cast<double>(count) / static_cast<double>(texts.size());
}

}  // namespace steadymatch::formats
