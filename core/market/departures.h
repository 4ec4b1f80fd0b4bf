// Who has left a market, which capacities have changed, and who wants no further offers.

#ifndef STEADYMATCH_CORE_MARKET_DEPARTURES_H_
#define STEADYMATCH_CORE_MARKET_DEPARTURES_H_

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "steadymatch/core/market/side.h"

namespace steadymatch {

struct Leaver {
  Role role;
  Agent agent;

  bool operator==(const Leaver&) const = default;
};

// Who leaves in one scenario, by side and rising. It is only a view, because scenarios are many and
// each must take time in its own size alone; core/round/round.h applies departures to a market.
struct LeaverSet : BySide<std::span<const Agent>> {
  bool Include(Role role, Agent agent) const {
    return std::ranges::binary_search((*this)[role], agent);
  }
};

struct Departures {
  // Both rising, without repeats.
  std::vector<Agent> applicants;
  std::vector<Agent> programs;
  // New capacities by program. One for a program that has left has no effect.
  std::map<Agent, int32_t> capacities;
  // Applicants who keep what they have, a place or none. Rising, without repeats.
  std::vector<Agent> settled;

  LeaverSet leavers() const { return {{applicants, programs}}; }
  bool empty() const {
    return applicants.empty() && programs.empty() && capacities.empty() && settled.empty();
  }
  // Set if one agent leaves and nothing else changes.
  std::optional<Leaver> SoleLeaver() const;
  bool operator==(const Departures&) const = default;
};

// Both rounds together; a later capacity replaces an earlier one, and no leaver stays settled.
Departures Combine(const Departures& earlier, const Departures& later);

// A settled applicant who loses her place wants offers again. Takes these out, and returns them.
std::vector<Agent> Unsettle(Departures& departures, absl::FunctionRef<bool(Agent)> has_lost_place);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_DEPARTURES_H_
