#include "steadymatch/core/season/offer_chances.h"

#include <algorithm>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {

absl::StatusOr<std::optional<OfferChances>> OfferChancesOf(const ByMember<Agent>& applicants,
                                                           const Matching& published,
                                                           const Matching& if_all_stay,
                                                           const Repairs& repairs,
                                                           const Scenarios& scenarios, Work& work) {
  double stays = scenarios.nobody_leaves();
  const auto places_in = [&](const Matching& matching) {
    return Places{matching[applicants[0]],
                  applicants[1] == kNobody ? kUnplaced : matching[applicants[1]]};
  };
  OfferChances chances = {{places_in(if_all_stay), stays}};
  work.BeginStage("Repairing the scenarios", scenarios.size());
  RETURN_IF_ERROR(repairs(scenarios, work, [&](int64_t index, const Difference& repair) {
    Places places = places_in(published);
    for (const Member member : kMembers) {
      if (repair.leavers.Include(Role::kApplicant, applicants[member])) return absl::OkStatus();
      const auto moved =
          std::ranges::find(repair.placements, applicants[member], &Placement::applicant);
      if (moved != repair.placements.end()) places[member] = moved->entry;
    }
    stays += scenarios.probability(index);
    chances[places] += scenarios.probability(index);
    return absl::OkStatus();
  }));
  // Probabilities that add up to 1 can leave this much over.
  constexpr double kRounding = 1e-12;
  if (stays < kRounding) return std::nullopt;
  for (auto& [places, chance] : chances) chance = std::min(chance / stays, 1.0);
  return chances;
}

}  // namespace steadymatch
