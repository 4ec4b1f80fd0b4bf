#include "steadymatch/core/market/roster.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace steadymatch {
namespace {

// Sorts as people expect, "a2" before "a10": each run of digits is preceded by its length.
// Different ids get different keys.
std::string SortKey(std::string_view id) {
  constexpr size_t kLongestRun = 100;
  std::string key;
  for (size_t start = 0; start < id.size();) {
    size_t run = 0;
    while (start + run < id.size() && run < kLongestRun && absl::ascii_isdigit(id[start + run])) {
      ++run;
    }
    if (run > 0) key.append({'0', static_cast<char>(run)});
    run = std::max<size_t>(run, 1);
    key.append(id.substr(start, run));
    start += run;
  }
  return key;
}

}  // namespace

Roster::Roster(std::string role, std::span<const AgentSpec> agents, Faults& faults)
    : role_(std::move(role)), positions_(agents.size()) {
  std::vector<std::string> keys;
  keys.reserve(agents.size());
  for (const AgentSpec& agent : agents) keys.push_back(SortKey(agent.id));
  std::iota(positions_.begin(), positions_.end(), 0);
  if (!std::ranges::is_sorted(keys)) {
    std::ranges::stable_sort(positions_, [&](int32_t x, int32_t y) { return keys[x] < keys[y]; });
  }

  ids_.reserve(agents.size());
  for (const int32_t position : positions_) {
    const std::string& id = ids_.emplace_back(agents[position].id);
    const Agent agent = size() - 1;
    const Agent first = id.size() < sizeof(ShortId)
                            ? short_ids_.try_emplace(Packed(id), agent).first->second
                            : long_ids_.try_emplace(id, agent).first->second;
    if (!id.empty() && first == agent) continue;
    faults.Add(absl::StrCat(role_, "s[", position, "].id"),
               id.empty() ? "the id is empty"
                          : absl::StrCat("the id ", Quoted(id), " is already that of ", role_, "s[",
                                         positions_[first], "]"));
  }
}

std::string Roster::Describe(Agent agent) const {
  return absl::StrCat(absl::StrReplaceAll(role_, {{"_", " "}}), " ", Quoted(ids_[agent]));
}

std::string Roster::Unknown(std::string_view id) const {
  return absl::StrCat("the market has no ", role_, " ", Quoted(id));
}

size_t Roster::MemoryBytes() const {
  constexpr size_t kSlotBytes = 25;
  size_t bytes =
      BytesOf(ids_, positions_) + (short_ids_.capacity() + long_ids_.capacity()) * kSlotBytes;
  for (const std::string& id : ids_) bytes += id.size();
  return bytes;
}

}  // namespace steadymatch
