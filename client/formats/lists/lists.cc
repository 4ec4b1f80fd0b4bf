#include "steadymatch/client/formats/lists/lists.h"

#include <cmath>

#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// The index of the name that `text` means. A new name gets `next`, and `add` is called with it.
template <typename Add>
int Intern(absl::flat_hash_map<std::string, int>& indices, std::string_view text, size_t next,
           Add add) {
  const absl::string_view spelling(text.data(), text.size());
  if (const auto found = indices.find(spelling); found != indices.end()) return found->second;
  const auto [entry, is_new] = indices.try_emplace(CleanName(text), next);
  const int index = entry->second;
  if (is_new) add(entry->first);
  indices.try_emplace(spelling, index);
  return index;
}

}  // namespace

double SortKey(double value, Values values) {
  if (values != Values::kScores) return value;
  return std::abs(value) < 1e4 ? -std::round(value * 1e12) / 1e12 : -value;
}

int Lists::AddAgent(std::string_view text, Place place) {
  const int count = static_cast<int>(agents.size());
  const int index = FindOrAddAgent(text, place);
  if (index == count) return index;
  const ListOwner& first = agents[index];
  const bool same_row = first.place.row == place.row && source.is_table;
  AddFault(place, Quoted(first.id) + " appears twice; the first is in " +
                      (same_row ? "column " + ColumnLetters(first.place.column)
                                : source.Row(first.place.row)));
  // The second list is kept apart, so that its faults are found too.
  agents.push_back({.id = first.id, .place = place});
  return count;
}

int Lists::FindOrAddAgent(std::string_view text, Place place) {
  return Intern(agent_indices_, text, agents.size(), [&](const std::string& id) {
    if (id.empty()) AddFault(place, "the id is missing");
    agents.push_back({.id = id, .place = place});
  });
}

int Lists::AddName(std::string_view text) {
  return Intern(name_indices_, text, names.size(),
                [&](const std::string& name) { names.push_back(name); });
}

void Lists::Append(int agent, std::string_view text, Place place, bool tied) {
  std::vector<ListItem>& entries = agents[agent].entries;
  const double last = entries.empty() ? 0 : entries.back().value;
  entries.push_back({AddName(text), place, tied ? last : last + 1});
}

void Lists::AddFault(Place place, const std::string& description,
                     const std::vector<Remedy>& cures) {
  findings.Ask(source.At(place), description, cures);
}

void Lists::GiveUp(Place place, const std::string& description, const std::vector<Remedy>& cures) {
  AddFault(place, description, cures);
  unreadable = true;
}

}  // namespace steadymatch::formats
