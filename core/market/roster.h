// The ids of one side's agents, and the way between an id and an agent's number.

#ifndef STEADYMATCH_CORE_MARKET_ROSTER_H_
#define STEADYMATCH_CORE_MARKET_ROSTER_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/string_view.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/market/agent_source.h"
#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/core/market/side.h"

namespace steadymatch {

class Roster {
 public:
  // `role` is "applicant", "program" or "shared_cap". Empty and repeated ids are added to `faults`.
  Roster(std::string role, const AgentSource& agents, Faults& faults);
  Roster(std::string role, std::span<const AgentSpec> agents, Faults& faults)
      : Roster(std::move(role), AgentSpecs(agents), faults) {}
  Roster(const Roster&) = delete;
  Roster& operator=(const Roster&) = delete;

  const std::string& role() const { return role_; }
  Agent size() const { return static_cast<Agent>(ids_.size()); }
  const std::string& id(Agent agent) const { return ids_[agent]; }
  // The agent's position in the input.
  int32_t position(Agent agent) const { return positions_[agent]; }
  // Such as `applicant "ann"`, for messages.
  std::string Describe(Agent agent) const;

  std::optional<Agent> Find(std::string_view id) const {
    return id.size() < sizeof(ShortId) ? FindIn(short_ids_, Packed(id))
                                       : FindIn(long_ids_, absl::string_view(id.data(), id.size()));
  }
  // The same for each id, with kNobody for none. In a large roster this is several times as fast.
  void FindEach(std::span<const std::string_view> ids, std::span<Agent> found) const;
  // The description of a fault in which Find(id) failed.
  std::string Unknown(std::string_view id) const;

  size_t MemoryBytes() const;

 private:
  // Up to 15 bytes and their number. Held in the table itself, a look-up follows no pointer, and a
  // national market makes over a million look-ups.
  using ShortId = std::pair<uint64_t, uint64_t>;

  static ShortId Packed(std::string_view id) {
    ShortId packed = {0, 0};
    for (size_t i = 0; i < id.size(); ++i) {
      uint64_t& word = i < sizeof(uint64_t) ? packed.first : packed.second;
      word = word << 8 | static_cast<unsigned char>(id[i]);
    }
    packed.second = packed.second << 8 | id.size();
    return packed;
  }

  void Prefetch(std::string_view id) const;
  void SortIds();

  template <typename Key>
  static std::optional<Agent> FindIn(const absl::flat_hash_map<Key, Agent>& agents,
                                     const Key& key) {
    const auto found = agents.find(key);
    return found == agents.end() ? std::nullopt : std::optional(found->second);
  }

  std::string role_;
  std::vector<std::string> ids_;
  std::vector<int32_t> positions_;
  absl::flat_hash_map<ShortId, Agent> short_ids_;
  absl::flat_hash_map<absl::string_view, Agent> long_ids_;  // The keys point into ids_.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_ROSTER_H_
