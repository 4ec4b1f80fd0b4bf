#include "steadymatch/core/stable/deferred_acceptance.h"

#include <cstdint>

#include "absl/base/macros.h"
#include "steadymatch/core/round/audit.h"

namespace steadymatch {
namespace {

template <Role kProposer>
Engagements Propose(const Round& round) {
  constexpr Role kReceiver = Opposite(kProposer);
  const Market& market = round.market();

  // Step 1: open all the receivers' seats. With no proposer yet, the empty matching is stable.
  Engagements engagements(market);
  for (Agent receiver = 0; receiver < market.side(kReceiver).size(); ++receiver) {
    const int32_t seats = round.capacity(kReceiver, receiver);
    if (seats > 0) engagements.AddFreeSeats(kReceiver, receiver, seats);
  }

  // Step 2: open the proposers' seats one at a time. The matching is stable again after each.
  PlainGuide<kProposer> guide(engagements);
  for (Agent proposer = 0; proposer < market.side(kProposer).size(); ++proposer) {
    int32_t unopened = round.capacity(kProposer, proposer);
    while (unopened > 0) {
      FillSeat<kProposer>(engagements, proposer, guide);
      --unopened;
      // Once its list is exhausted its other seats stay free, however many there are.
      if (engagements.worst(kProposer, proposer) == kNobody) {
        engagements.AddFreeSeats(kProposer, proposer, unopened);
        break;
      }
    }
  }
  ABSL_ASSERT(IsFeasibleAndStableUnderTieBreak(round, engagements.ToMatching()));
  return engagements;
}

}  // namespace

Engagements DeferredAcceptance(const Round& round, Role proposers) {
  return proposers == Role::kApplicant ? Propose<Role::kApplicant>(round)
                                       : Propose<Role::kProgram>(round);
}

}  // namespace steadymatch
