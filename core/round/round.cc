#include "steadymatch/core/round/round.h"

#include <algorithm>
#include <utility>

#include "absl/base/macros.h"

namespace steadymatch {

Round::Round(const Market& market, Departures departures)
    : market_(market),
      departures_(std::move(departures)),
      has_left_{std::vector<bool>(market.applicants().size()),
                std::vector<bool>(market.programs().size())},
      program_capacities_(market.programs().capacity) {
  const LeaverSet leavers = departures_.leavers();
  for (const Role role : kRoles) {
    ABSL_ASSERT(std::ranges::is_sorted(leavers[role]));
    for (const Agent leaver : leavers[role]) has_left_[role][leaver] = true;
  }
  for (const auto& [program, capacity] : departures_.capacities) {
    program_capacities_[program] = capacity;
  }
  for (const Agent leaver : leavers.programs) program_capacities_[leaver] = 0;
}

Market Round::AsMarket() const {
  std::vector<int32_t> applicant_capacities = market_.applicants().capacity;
  for (const Agent leaver : departures_.applicants) applicant_capacities[leaver] = 0;
  return market_.WithCapacities({std::move(applicant_capacities), program_capacities_});
}

Market Market::After(const Departures& departures) const {
  return Round(*this, departures).AsMarket();
}

}  // namespace steadymatch
