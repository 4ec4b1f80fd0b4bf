#include "steadymatch/core/stable/local_repair.h"

#include <algorithm>

namespace steadymatch {

template <Role kLeaving>
template <Role kProposer>
class LocalRepair<kLeaving>::Guide {
 public:
  explicit Guide(LocalRepair& repair) : repair_(repair) {}

  Offer FindOffer(Agent proposer, Entry from) const {
    const Engagements& engagements = repair_.engagements_;
    int64_t& effort = repair_.result_.effort;
    ++effort;
    if constexpr (kProposer == kLeaving) {
      const Offer offer = engagements.template FindOffer<kProposer>(proposer, from);
      effort += (offer ? offer.entry : engagements.market().side(kProposer).end(proposer)) - from;
      return offer;
    } else {
      const std::span<const Offer> shortlist = repair_.base_.shortlists[proposer];
      auto offer = shortlist.begin();
      if (offer != shortlist.end() && offer->entry < from) {
        offer = std::ranges::lower_bound(shortlist, from, {}, &Offer::entry);
      }
      for (; offer != shortlist.end(); ++offer, ++effort) {
        if (engagements.Wants(kLeaving, offer->receiver, offer->mirror)) return *offer;
      }
      return {};
    }
  }

  void Changed(Role role, Agent agent) const { repair_.NoteChange(role, agent); }

 private:
  LocalRepair& repair_;
};

template <Role kLeaving>
LocalRepair<kLeaving>::LocalRepair(const RepairBase& base)
    : base_(base),
      engagements_(base.engagements),
      homeward_(engagements_.market()),
      outward_(engagements_.market()) {
  for (const Role role : kRoles) has_changed_[role].resize(engagements_.market().side(role).size());
}

template <Role kLeaving>
const LocalLattice& LocalRepair<kLeaving>::Without(std::span<const Agent> leavers) {
  result_.applicant_optimal.clear();
  result_.rotations.Clear();
  result_.effort = 0;

  bereft_.clear();
  for (const Agent leaver : leavers) Remove(leaver);
  Guide<kStaying> refill(*this);
  for (const Agent proposer : bereft_) FillSeat<kStaying>(engagements_, proposer, refill);
  WalkFromChanges(homeward_, nullptr);
  if constexpr (kLeaving == Role::kApplicant) RecordPlaces(engagements_);
  Guide<kLeaving> guide(*this);
  for (const Agent start : base_.in_rotations) {
    outward_.From(start, engagements_, guide, &result_.rotations);
  }
  WalkFromChanges(outward_, &result_.rotations);
  RecordPlaces(kLeaving == Role::kApplicant ? base_.engagements : engagements_);

  engagements_.Restore(base_.engagements, changed_);
  for (const Role role : kRoles) {
    for (const Agent agent : changed_[role]) has_changed_[role][agent] = 0;
    changed_[role].clear();
  }
  if constexpr (kLeaving == Role::kProgram) result_.rotations.Reverse();
  return result_;
}

template <Role kLeaving>
void LocalRepair<kLeaving>::NoteChange(Role role, Agent agent) {
  if (has_changed_[role][agent]) return;
  has_changed_[role][agent] = 1;
  changed_[role].push_back(agent);
}

template <Role kLeaving>
void LocalRepair<kLeaving>::RecordPlaces(const Engagements& source) {
  std::vector<Placement>& places = result_.applicant_optimal;
  while (places.size() < changed_.applicants.size()) {
    const Agent applicant = changed_.applicants[places.size()];
    places.push_back({applicant, source.PlaceOf(applicant)});
  }
}

template <Role kLeaving>
void LocalRepair<kLeaving>::Remove(Agent leaver) {
  const Side& side = engagements_.market().side(kLeaving);
  if constexpr (kLeaving == Role::kApplicant) {
    const Agent program = engagements_.worst(kLeaving, leaver);
    if (program != kNobody) bereft_.push_back(program);
  } else {
    for (Entry entry = side.begin[leaver]; entry < side.acceptable_end[leaver]; ++entry) {
      if (engagements_.admitted(entry)) bereft_.push_back(side.links[entry].partner);
    }
  }
  NoteChange(kLeaving, leaver);
  engagements_.Close(kLeaving, leaver);
}

template <Role kLeaving>
template <Role kProposer>
void LocalRepair<kLeaving>::WalkFromChanges(RotationWalk<kProposer>& walk, Rotations* found) {
  constexpr Role kReceiver = Opposite(kProposer);
  Guide<kProposer> guide(*this);
  const auto walk_from = [&](Agent proposer) { walk.From(proposer, engagements_, guide, found); };
  // Both lists grow as rotations are applied.
  const std::vector<Agent>& receivers = changed_[kReceiver];
  const std::vector<Agent>& proposers = changed_[kProposer];
  for (size_t next_receiver = 0, next_proposer = 0;;) {
    if (next_receiver < receivers.size()) {
      const Agent receiver = receivers[next_receiver++];
      for (const Agent suitor : base_.suitors[kReceiver][receiver]) walk_from(suitor);
      for (Agent start = kNobody; start != engagements_.worst(kReceiver, receiver);) {
        start = engagements_.worst(kReceiver, receiver);
        walk_from(start);
      }
    } else if (next_proposer < proposers.size()) {
      const Agent proposer = proposers[next_proposer++];
      // An applicant counts only as some program's worst, and her program has changed too.
      if (kProposer == Role::kProgram) walk_from(proposer);
    } else {
      break;
    }
  }
  walk.Reset();
}

template class LocalRepair<Role::kApplicant>;
template class LocalRepair<Role::kProgram>;

}  // namespace steadymatch
