// What a leave model holds for one applicant who is on waiting lists.

#ifndef STEADYMATCH_CORE_SEASON_OFFER_CHANCES_H_
#define STEADYMATCH_CORE_SEASON_OFFER_CHANCES_H_

#include <map>
#include <optional>

#include "absl/status/statusor.h"
#include "steadymatch/core/season/repairs.h"

namespace steadymatch {

// By her entry: the probability that the repair places her there, given that she stays. An entry
// that is missing has none.
using OfferChances = std::map<Entry, double>;

// Nothing if she leaves in every scenario. `place_if_all_stay` is where the repair puts her in the
// scenario that is not listed.
absl::StatusOr<std::optional<OfferChances>> OfferChancesOf(Agent applicant,
                                                           const Matching& published,
                                                           Entry place_if_all_stay,
                                                           const Repairs& repairs,
                                                           const Scenarios& scenarios, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_SEASON_OFFER_CHANCES_H_
