#include "steadymatch/core/stable/local_repair.h"

#include "absl/base/macros.h"

#include <algorithm>

namespace steadymatch {

template <Role kLeaving>
template <Role kProposer>
class LocalRepair<kLeaving>::Guide {
 public:
  explicit Guide(LocalRepair& repair) : repair_(repair) {}

  Offer FindOffer(Agent proposer, Entry from) const {
    const Offer offer = Scan(proposer, from);
    const Agent applicant = kProposer == Role::kApplicant ? proposer : offer.receiver;
    if (repair_.is_making_shared_ && applicant != kNobody &&
        repair_.base_.engagements.worst(Role::kApplicant, applicant) == repair_.shared_.program) {
      repair_.shared_.asked.push_back(applicant);
    }
    return offer;
  }

  void Changed(Role role, Agent agent) const { repair_.NoteChange(role, agent); }

 private:
  Offer Scan(Agent proposer, Entry from) const {
    const Engagements& engagements = repair_.engagements_;
    int64_t& effort = repair_.result_.effort;
    ++effort;
    if constexpr (kProposer == kLeaving) {
      // The receivers may have become less choosy, so the list itself must be scanned.
      const Offer offer = engagements.template FindOffer<kProposer>(proposer, from);
      const Entry reached =
          offer ? offer.entry : engagements.market().side(kProposer).end(proposer);
      effort += reached - from;
      return offer;
    } else {
      // The receivers have only become choosier, so no offer outside the shortlist is wanted.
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

  LocalRepair& repair_;
};

template <Role kLeaving>
LocalRepair<kLeaving>::LocalRepair(const RepairBase& base)
    : base_(base),
      engagements_(base.engagements),
      walk_to_leavers_optimum_(engagements_.market()),
      walk_through_lattice_(engagements_.market()) {
  for (const Role role : kRoles) has_changed_[role].resize(engagements_.market().side(role).size());
}

template <Role kLeaving>
const LocalLattice& LocalRepair<kLeaving>::Without(std::span<const Agent> leavers) {
  vacancies_.clear();
  for (const Agent leaver : leavers) Remove(leaver);
  Repair();
  return result_;
}

template <Role kLeaving>
const LocalLattice& LocalRepair<kLeaving>::WithoutOne(Agent leaver)
  requires(kLeaving == Role::kApplicant)
{
  constexpr int32_t kSmallestCohortToShare = 3;
  const Agent program = base_.engagements.worst(kLeaving, leaver);
  const Market& market = engagements_.market();
  if (!base_.suitors[kLeaving][leaver].empty() ||
      (program != kNobody && market.programs().capacity[program] < kSmallestCohortToShare)) {
    return Without({&leaver, 1});
  }
  if (shared_.program != program) {
    shared_.program = program;
    shared_.asked.clear();
    vacancies_.assign(program == kNobody ? 0 : 1, program);
    is_making_shared_ = true;
    Repair();
    is_making_shared_ = false;
    std::ranges::sort(shared_.asked);
    std::swap(shared_.result, result_);
    std::vector<Placement>& places = shared_.result.applicant_optimal;
    places.emplace(places.begin());
  }
  if (std::ranges::binary_search(shared_.asked, leaver)) return Without({&leaver, 1});
  shared_.result.applicant_optimal.front() = {leaver, kUnplaced};
  return shared_.result;
}

template <Role kLeaving>
void LocalRepair<kLeaving>::Repair() {
  result_.applicant_optimal.clear();
  result_.rotations.Clear();
  result_.effort = 0;

  // Step 1: the leavers' partners fill their seats again.
  Guide<kStaying> refill(*this);
  for (const Agent proposer : vacancies_) FillSeat<kStaying>(engagements_, proposer, refill);

  // Step 2: on to the end of the lattice that the leavers' side likes best.
  WalkFromChanges(walk_to_leavers_optimum_, /*found=*/nullptr);
  if constexpr (kLeaving == Role::kApplicant) RecordPlaces(engagements_);

  // Step 3: through the whole lattice, to its other end.
  Guide<kLeaving> guide(*this);
  for (const Agent start : base_.in_rotations) {
    walk_through_lattice_.From(start, engagements_, guide, &result_.rotations);
  }
  WalkFromChanges(walk_through_lattice_, &result_.rotations);

  // The result is stated from the applicants' end.
  if constexpr (kLeaving == Role::kApplicant) {
    // That end was reached in step 2, and those who had moved by then are recorded. An applicant
    // whom step 3 moved first was there still in her starting place.
    RecordPlaces(base_.engagements);
  } else {
    // Step 3 has just arrived at that end, and has met the rotations last first.
    RecordPlaces(engagements_);
    result_.rotations.Reverse();
  }
  UndoChanges();
}

template <Role kLeaving>
void LocalRepair<kLeaving>::UndoChanges() {
  engagements_.Restore(base_.engagements, changed_);
  for (const Role role : kRoles) {
    for (const Agent agent : changed_[role]) has_changed_[role][agent] = 0;
    changed_[role].clear();
  }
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
    if (program != kNobody) vacancies_.push_back(program);
  } else {
    for (Entry entry = side.begin[leaver]; entry < side.acceptable_end[leaver]; ++entry) {
      if (engagements_.admitted(entry)) vacancies_.push_back(side.links[entry].partner);
    }
  }
  ABSL_ASSERT(!has_changed_[kLeaving][leaver]);  // Nobody leaves twice.
  NoteChange(kLeaving, leaver);
  engagements_.Withdraw(kLeaving, leaver);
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
  size_t next_receiver = 0;
  size_t next_proposer = 0;
  while (next_receiver < receivers.size() || next_proposer < proposers.size()) {
    if (next_receiver < receivers.size()) {
      // Its suitors' walks now lead elsewhere, and it may be in rotations itself.
      const Agent receiver = receivers[next_receiver++];
      for (const Agent suitor : base_.suitors[kReceiver][receiver]) walk_from(suitor);
      walk.FromWorstPartnerOf(receiver, engagements_, guide, found);
    } else {
      const Agent proposer = proposers[next_proposer++];
      // An applicant counts only as some program's worst, and her program has changed too.
      if (kProposer == Role::kProgram) walk_from(proposer);
    }
  }
  walk.Reset();
}

template class LocalRepair<Role::kApplicant>;
template class LocalRepair<Role::kProgram>;

}  // namespace steadymatch
