#include "steadymatch/core/market/departures.h"

#include <algorithm>
#include <iterator>

namespace steadymatch {

std::optional<Leaver> Departures::SoleLeaver() const {
  if (applicants.size() + programs.size() != 1) return std::nullopt;
  if (!capacities.empty() || !settled.empty()) return std::nullopt;
  return applicants.empty() ? Leaver{Role::kProgram, programs[0]}
                            : Leaver{Role::kApplicant, applicants[0]};
}

Departures Combine(const Departures& earlier, const Departures& later) {
  Departures both{.capacities = later.capacities};
  both.capacities.insert(earlier.capacities.begin(), earlier.capacities.end());
  std::ranges::set_union(earlier.applicants, later.applicants, std::back_inserter(both.applicants));
  std::ranges::set_union(earlier.programs, later.programs, std::back_inserter(both.programs));
  std::vector<Agent> settled;
  std::ranges::set_union(earlier.settled, later.settled, std::back_inserter(settled));
  std::ranges::set_difference(settled, both.applicants, std::back_inserter(both.settled));
  return both;
}

std::vector<Agent> Unsettle(Departures& departures, absl::FunctionRef<bool(Agent)> has_lost_place) {
  std::vector<Agent> unsettled;
  std::ranges::copy_if(departures.settled, std::back_inserter(unsettled), has_lost_place);
  std::erase_if(departures.settled, has_lost_place);
  return unsettled;
}

}  // namespace steadymatch
