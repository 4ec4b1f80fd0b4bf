#include "steadymatch/core/round/round.h"

#include <algorithm>
#include <utility>

#include "absl/base/macros.h"

namespace steadymatch {

Round::Round(const Market& market, Departures departures)
    : market_(market),
      departures_(std::move(departures)),
      capacities_{market.applicants().capacity, market.programs().capacity} {
  for (const auto& [program, capacity] : departures_.capacities) {
    capacities_.programs[program] = capacity;
  }
  const LeaverSet leavers = departures_.leavers();
  for (const Role role : kRoles) {
    ABSL_ASSERT(std::ranges::is_sorted(leavers[role]));
    for (const Agent leaver : leavers[role]) capacities_[role][leaver] = 0;
  }
}

Market Market::After(const Departures& departures) const {
  return Round(*this, departures).AsMarket();
}

}  // namespace steadymatch
