#include "steadymatch/core/market/roster.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace steadymatch {
namespace {

// A table that outgrows the caches is asked for this many slots ahead.
constexpr int32_t kLookAhead = 12;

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

Roster::Roster(std::string role, const AgentSource& agents, Faults& faults)
    : role_(std::move(role)), positions_(agents.size()) {
  std::iota(positions_.begin(), positions_.end(), 0);
  ids_.reserve(agents.size());
  for (const int32_t position : positions_) ids_.emplace_back(agents.id(position));
  SortIds();

  const size_t short_count = std::ranges::count_if(
      ids_, [](const std::string& id) { return id.size() < sizeof(ShortId); });
  short_ids_.reserve(short_count);
  long_ids_.reserve(ids_.size() - short_count);
  for (Agent agent = 0; agent < size(); ++agent) {
    if (agent + kLookAhead < size()) Prefetch(ids_[agent + kLookAhead]);
    const std::string& id = ids_[agent];
    const Agent first = id.size() < sizeof(ShortId)
                            ? short_ids_.try_emplace(Packed(id), agent).first->second
                            : long_ids_.try_emplace(id, agent).first->second;
    if (!id.empty() && first == agent) continue;
    faults.Add(absl::StrCat(role_, "s[", positions_[agent], "].id"),
               id.empty() ? "the id is empty"
                          : absl::StrCat("the id ", Quoted(id), " is already that of ", role_, "s[",
                                         positions_[first], "]"));
  }
}

void Roster::SortIds() {
  std::string previous;
  const auto is_in_order = [&](const std::string& id) {
    const std::string before = std::exchange(previous, SortKey(id));
    return before <= previous;
  };
  if (std::ranges::all_of(ids_, is_in_order)) return;
  std::vector<std::string> texts(ids_.size());
  std::ranges::transform(ids_, texts.begin(), SortKey);
  std::ranges::stable_sort(positions_, [&](int32_t x, int32_t y) { return texts[x] < texts[y]; });
  for (Agent agent = 0; agent < size(); ++agent) texts[agent] = std::move(ids_[positions_[agent]]);
  ids_ = std::move(texts);
}

void Roster::Prefetch(std::string_view id) const {
  if (id.size() < sizeof(ShortId)) return short_ids_.prefetch(Packed(id));
  long_ids_.prefetch(absl::string_view(id.data(), id.size()));
}

void Roster::FindEach(std::span<const std::string_view> ids, std::span<Agent> found) const {
  constexpr Agent kMostInTheCache = 1 << 16;
  const bool looks_ahead = size() > kMostInTheCache;
  for (size_t i = 0; i < ids.size(); ++i) {
    if (looks_ahead && i + kLookAhead < ids.size()) Prefetch(ids[i + kLookAhead]);
    found[i] = Find(ids[i]).value_or(kNobody);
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
