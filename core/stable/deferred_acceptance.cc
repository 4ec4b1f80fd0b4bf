#include "steadymatch/core/stable/deferred_acceptance.h"

#include <cstdint>
#include <vector>

namespace steadymatch {
namespace {

// Opens the proposers' seats one at a time; the matching is stable after each.
template <Role kProposer>
Engagements Propose(const Market& market, const std::vector<int32_t>& proposer_seats,
                    const std::vector<int32_t>& receiver_seats) {
  Engagements engagements(market);
  for (Agent receiver = 0; receiver < std::ssize(receiver_seats); ++receiver) {
    const int32_t seats = receiver_seats[receiver];
    if (seats > 0) engagements.AddFreeSeats(Opposite(kProposer), receiver, seats);
  }
  PlainGuide<kProposer> guide(engagements);
  for (Agent proposer = 0; proposer < std::ssize(proposer_seats); ++proposer) {
    for (int32_t seats = proposer_seats[proposer]; seats > 0;) {
      FillSeat<kProposer>(engagements, proposer, guide);
      --seats;
      if (engagements.worst(kProposer, proposer) == kNobody) {
        engagements.AddFreeSeats(kProposer, proposer, seats);
        break;
      }
    }
  }
  return engagements;
}

}  // namespace

Engagements DeferredAcceptance(const Market& market, Role proposers, const Departures& departures) {
  const Capacities seats(market.applicants(), market.programs(), departures);
  return proposers == Role::kApplicant
             ? Propose<Role::kApplicant>(market, seats.applicants, seats.programs)
             : Propose<Role::kProgram>(market, seats.programs, seats.applicants);
}

}  // namespace steadymatch
