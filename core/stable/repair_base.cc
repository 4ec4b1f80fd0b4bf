#include "steadymatch/core/stable/repair_base.h"

#include <numeric>

#include "steadymatch/core/stable/deferred_acceptance.h"

namespace steadymatch {
namespace {

Offer OfferFrom(const Engagements& engagements, Role role, Agent proposer, Entry from) {
  return role == Role::kApplicant ? engagements.FindOffer<Role::kApplicant>(proposer, from)
                                  : engagements.FindOffer<Role::kProgram>(proposer, from);
}

AgentLists<Offer> FindShortlists(const Engagements& engagements, Role role) {
  AgentLists<Offer> shortlists;
  for (Agent proposer = 0; proposer < engagements.market().side(role).size(); ++proposer) {
    if (engagements.worst(role, proposer) != kNobody) {
      Offer offer{.entry = engagements.limit(role, proposer)};
      while ((offer = OfferFrom(engagements, role, proposer, offer.entry + 1))) {
        shortlists.elements.push_back(offer);
      }
    }
    shortlists.begin.push_back(static_cast<int32_t>(shortlists.elements.size()));
  }
  return shortlists;
}

// Only a receiver's worst partner can be in a rotation.
AgentLists<Agent> FindSuitors(const Engagements& engagements, Role receivers) {
  const Role proposers = Opposite(receivers);
  const Agent receiver_count = engagements.market().side(receivers).size();
  std::vector<Agent> target(engagements.market().side(proposers).size(), kNobody);
  std::vector<bool> seen(target.size());
  AgentLists<Agent> suitors;
  suitors.begin.resize(receiver_count + 1);
  for (Agent receiver = 0; receiver < receiver_count; ++receiver) {
    const Agent proposer = engagements.worst(receivers, receiver);
    if (proposer == kNobody || seen[proposer]) continue;
    seen[proposer] = true;
    const Entry from = engagements.limit(proposers, proposer) + 1;
    target[proposer] = OfferFrom(engagements, proposers, proposer, from).receiver;
    if (target[proposer] != kNobody) ++suitors.begin[target[proposer]];
  }
  std::partial_sum(suitors.begin.begin(), suitors.begin.end(), suitors.begin.begin());
  suitors.elements.resize(suitors.begin.back());
  for (Agent proposer = 0; proposer < std::ssize(target); ++proposer) {
    if (target[proposer] != kNobody) suitors.elements[--suitors.begin[target[proposer]]] = proposer;
  }
  return suitors;
}

}  // namespace

RepairBase::RepairBase(const Market& market, const Lattice& lattice, Role leaving)
    : engagements(DeferredAcceptance(market, leaving)),
      shortlists(FindShortlists(engagements, Opposite(leaving))),
      suitors{FindSuitors(engagements, Role::kApplicant),
              FindSuitors(engagements, Role::kProgram)} {
  const bool from_top = leaving == Role::kApplicant;
  std::vector<bool> blocked(lattice.rotations.size());
  for (const auto& [later, earlier] : lattice.requirements)
    blocked[from_top ? later : earlier] = true;
  for (Rotation rotation = 0; rotation < lattice.rotations.size(); ++rotation) {
    if (blocked[rotation]) continue;
    const Step& step = lattice.rotations[rotation].front();
    in_rotations.push_back(from_top ? step.applicant : market.ProgramOf(step.to));
  }
}

}  // namespace steadymatch
