#include "steadymatch/core/stable/repair_base.h"

#include <numeric>

#include "steadymatch/core/stable/deferred_acceptance.h"

namespace steadymatch {
namespace {

Offer OfferFrom(const Engagements& engagements, Role role, Agent proposer, Entry from) {
  return role == Role::kApplicant ? engagements.FindOffer<Role::kApplicant>(proposer, from)
                                  : engagements.FindOffer<Role::kProgram>(proposer, from);
}

AgentLists<Agent> FindSuitors(const Engagements& engagements, Role receivers) {
  const Role proposers = Opposite(receivers);
  const Agent receiver_count = engagements.market().side(receivers).size();

  // Step 1: find where each proposer's first offer goes, and count the offers to each receiver.
  // Only some receiver's worst partner can be in a rotation.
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

  // Step 2: a counting sort by receiver. Each list is filled from its end, which leaves `begin` at
  // its start.
  std::partial_sum(suitors.begin.begin(), suitors.begin.end(), suitors.begin.begin());
  suitors.elements.resize(suitors.begin.back());
  for (Agent proposer = 0; proposer < std::ssize(target); ++proposer) {
    if (target[proposer] == kNobody) continue;
    int32_t& position = suitors.begin[target[proposer]];
    --position;
    suitors.elements[position] = proposer;
  }
  return suitors;
}

// An agent of the leaving side from each rotation at that side's end of the lattice. At the
// applicants' end those are the rotations that require none; at the programs', those that none
// requires.
std::vector<Agent> FindAgentsInRotations(const Market& market, const Lattice& lattice,
                                         Role leaving) {
  const bool at_applicants_end = leaving == Role::kApplicant;
  std::vector<bool> behind_another(lattice.rotations.size());
  for (const auto& [later, earlier] : lattice.requirements) {
    behind_another[at_applicants_end ? later : earlier] = true;
  }
  std::vector<Agent> agents;
  for (Rotation rotation = 0; rotation < lattice.rotations.size(); ++rotation) {
    if (behind_another[rotation]) continue;
    const Step& step = lattice.rotations[rotation].front();
    agents.push_back(at_applicants_end ? step.applicant : market.ProgramOf(step.to));
  }
  return agents;
}

}  // namespace

AgentLists<Offer> FindShortlists(const Engagements& engagements, Role role) {
  AgentLists<Offer> shortlists;
  for (Agent proposer = 0; proposer < engagements.market().side(role).size(); ++proposer) {
    if (engagements.worst(role, proposer) != kNobody) {
      Offer offer = OfferFrom(engagements, role, proposer, engagements.limit(role, proposer) + 1);
      while (offer) {
        shortlists.elements.push_back(offer);
        offer = OfferFrom(engagements, role, proposer, offer.entry + 1);
      }
    }
    shortlists.begin.push_back(static_cast<int32_t>(shortlists.elements.size()));
  }
  shortlists.elements.shrink_to_fit();
  return shortlists;
}

RepairBase::RepairBase(const Market& market, const Lattice& lattice, Role leaving)
    : engagements(DeferredAcceptance(Round(market), leaving)),
      shortlists(FindShortlists(engagements, Opposite(leaving))),
      suitors{FindSuitors(engagements, Role::kApplicant), FindSuitors(engagements, Role::kProgram)},
      in_rotations(FindAgentsInRotations(market, lattice, leaving)) {}

}  // namespace steadymatch
