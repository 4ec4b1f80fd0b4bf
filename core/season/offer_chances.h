// What a leave model holds for one applicant who is on waiting lists.

#ifndef STEADYMATCH_CORE_SEASON_OFFER_CHANCES_H_
#define STEADYMATCH_CORE_SEASON_OFFER_CHANCES_H_

#include <map>
#include <optional>

#include "absl/status/statusor.h"
#include "steadymatch/core/season/repairs.h"

namespace steadymatch {

// By her entry and her partner's, which is kUnplaced for a single: the probability that the repair
// places them there, given that they stay. Places that are missing have none.
using OfferChances = std::map<Places, double>;

// For an applicant and her partner, or kNobody. Nothing if one of them leaves in every scenario.
// `if_all_stay` is the repair in the scenario that is not listed.
absl::StatusOr<std::optional<OfferChances>> OfferChancesOf(const ByMember<Agent>& applicants,
                                                           const Matching& published,
                                                           const Matching& if_all_stay,
                                                           const Repairs& repairs,
                                                           const Scenarios& scenarios, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_SEASON_OFFER_CHANCES_H_
