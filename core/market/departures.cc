#include "steadymatch/core/market/departures.h"

#include <algorithm>
#include <iterator>

namespace steadymatch {

std::optional<Leaver> Departures::SoleLeaver() const {
  if (applicants.size() + programs.size() != 1 || !capacities.empty()) return std::nullopt;
  return applicants.empty() ? Leaver{Role::kProgram, programs[0]}
                            : Leaver{Role::kApplicant, applicants[0]};
}

Departures Combine(const Departures& earlier, const Departures& later) {
  Departures both{.capacities = later.capacities};
  both.capacities.insert(earlier.capacities.begin(), earlier.capacities.end());
  std::ranges::set_union(earlier.applicants, later.applicants, std::back_inserter(both.applicants));
  std::ranges::set_union(earlier.programs, later.programs, std::back_inserter(both.programs));
  return both;
}

}  // namespace steadymatch
