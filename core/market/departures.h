// Who has left a market, and which capacities have changed.

#ifndef STEADYMATCH_CORE_MARKET_DEPARTURES_H_
#define STEADYMATCH_CORE_MARKET_DEPARTURES_H_

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "steadymatch/core/market/side.h"

namespace steadymatch {

struct Leaver {
  Role role;
  Agent agent;

  bool operator==(const Leaver&) const = default;
};

struct Departures {
  // Both rising, without repeats.
  std::vector<Agent> applicants;
  std::vector<Agent> programs;
  // New capacities by program. One for a program that has left has no effect.
  std::map<Agent, int32_t> capacities;

  bool empty() const { return applicants.empty() && programs.empty() && capacities.empty(); }
  // Set if one agent leaves and nothing else changes.
  std::optional<Leaver> SoleLeaver() const;
  bool operator==(const Departures&) const = default;
};

// Both rounds together; a later capacity replaces an earlier one.
Departures Combine(const Departures& earlier, const Departures& later);

// Every agent's capacity once the departures have happened: 0 for whoever has left.
struct Capacities {
  Capacities(const Side& applicant_side, const Side& program_side, const Departures& departures);

  std::vector<int32_t> applicants;
  std::vector<int32_t> programs;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_DEPARTURES_H_
