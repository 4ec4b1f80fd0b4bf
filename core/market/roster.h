// The ids of one side's agents, and the way between an id and an agent's number.

#ifndef STEADYMATCH_CORE_MARKET_ROSTER_H_
#define STEADYMATCH_CORE_MARKET_ROSTER_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/string_view.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/core/market/side.h"

namespace steadymatch {

class Roster {
 public:
  // `role` is "applicant" or "program". Empty and repeated ids are added to `faults`.
  Roster(std::string role, std::span<const AgentSpec> agents, Faults& faults);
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
    const auto found = agents_.find(absl::string_view(id.data(), id.size()));
    return found == agents_.end() ? std::nullopt : std::optional(found->second);
  }
  // The description of a fault in which Find(id) failed.
  std::string Unknown(std::string_view id) const;

  size_t MemoryBytes() const;

 private:
  std::string role_;
  std::vector<std::string> ids_;
  std::vector<int32_t> positions_;
  absl::flat_hash_map<absl::string_view, Agent> agents_;  // The keys point into ids_.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_ROSTER_H_
