#include "steadymatch/client/formats/market/resolve_names.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/market/directory.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// `misses` counts the entries of each name that fits nobody.
void ExplainMisses(const Lists& lists, const Lists& other, Role other_role,
                   const std::vector<int64_t>& misses, int64_t found, Findings& findings) {
  const auto most = std::ranges::max_element(misses);
  if (most == misses.end() || *most == 0) return;
  const std::string& name = lists.names[most - misses.begin()];
  int64_t missed = 0;
  for (const int64_t count : misses) missed += count;
  if (missed > found && missed > 2 && !other.agents.empty()) {
    findings.causes.push_back(
        absl::StrCat(lists.source.name, " calls the ", NameOf(other_role), "s by names such as ",
                     Quoted(name), ", but ", other.source.name, " by names such as ",
                     Quoted(other.agents[0].id), ", so the files may not belong together"));
  } else if (lists.name_places.empty() && Quoted(name).size() == name.size() + 2 &&
             (*most > 2 || name == "0" || name.starts_with('-'))) {
    // One text again and again is probably the form's word for no answer.
    findings.Suggest(Remedy::OfUnacceptable(Opposite(other_role), name));
  }
}

}  // namespace

void ResolveNames(Lists& lists, const Lists& other, Role other_role, Findings& findings) {
  Directory directory(other, other_role);
  std::vector<std::optional<int>> agents;
  agents.reserve(lists.names.size());
  for (const std::string& name : lists.names) agents.push_back(directory.Find(name));
  std::vector<int64_t> misses(lists.names.size());
  const bool is_matrix = !lists.name_places.empty();
  int64_t placeholders = 0;
  int64_t found = 0;
  for (ListOwner& agent : lists.agents) {
    size_t kept = 0;
    for (const ListItem& entry : agent.entries) {
      const std::string& name = lists.names[entry.name];
      if (const std::optional<int> index = agents[entry.name]) {
        agent.entries[kept++] = {*index, entry.place, SortKey(entry.value, lists.values)};
      } else if (!is_matrix && IsPlaceholder(name)) {
        ++placeholders;
      } else {
        // In a matrix a name stands once for all its entries.
        const bool is_reported = is_matrix && (misses[entry.name] > 0 || name.empty());
        const Place place = is_matrix ? lists.name_places[entry.name] : entry.place;
        if (!is_reported) findings.faults.Add(lists.source.At(place), directory.Miss(name));
        ++misses[entry.name];
      }
    }
    agent.entries.resize(kept);
    found += static_cast<int64_t>(kept);
    std::erase_if(agent.struck_out, [&](int name) { return !agents[name]; });
    for (int& name : agent.struck_out) name = *agents[name];
  }
  ExplainMisses(lists, other, other_role, misses, found, findings);
  if (placeholders > 0) {
    findings.Note(absl::StrCat(lists.source.name, ": skipped ", Counted(placeholders, "non-answer"),
                               " such as \"No preference\""));
  }
}

}  // namespace steadymatch::formats
