#include "steadymatch/core/season/offer_chances.h"

#include <algorithm>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {

absl::StatusOr<std::optional<OfferChances>> OfferChancesOf(Agent applicant,
                                                           const Matching& published,
                                                           Entry place_if_all_stay,
                                                           const Repairs& repairs,
                                                           const Scenarios& scenarios, Work& work) {
  double stays = scenarios.nobody_leaves();
  OfferChances chances = {{place_if_all_stay, stays}};
  work.BeginStage("Repairing the scenarios", scenarios.size());
  RETURN_IF_ERROR(repairs(scenarios, work, [&](int64_t index, const Difference& repair) {
    if (repair.leavers.Include(Role::kApplicant, applicant)) return absl::OkStatus();
    const auto hers = std::ranges::find(repair.placements, applicant, &Placement::applicant);
    const Entry place = hers == repair.placements.end() ? published[applicant] : hers->entry;
    stays += scenarios.probability(index);
    chances[place] += scenarios.probability(index);
    return absl::OkStatus();
  }));
  // Probabilities that add up to 1 can leave this much over.
  constexpr double kRounding = 1e-12;
  if (stays < kRounding) return std::nullopt;
  for (auto& [entry, chance] : chances) chance = std::min(chance / stays, 1.0);
  return chances;
}

}  // namespace steadymatch
