// Finds and applies rotations (Gusfield, SIAM J. Comput. 16(1), 1987), with capacities and in
// either direction: the proposing side is the one that gets worse off.
//
// Method: from a proposer, step to the worst partner of the first receiver past its limit that
// wants it. A cycle of such steps is a rotation. A walk that meets a receiver with room, or the end
// of a list, is dead.
// Invariants: the matching is stable after each rotation. A dead proposer stays dead, whatever
// other rotations are applied. The path before a cycle stays valid when the cycle is applied, but
// for its last step, so the walk goes on from there. Complexity: linear in the entries that are
// scanned.

#ifndef STEADYMATCH_CORE_STABLE_ROTATION_WALK_H_
#define STEADYMATCH_CORE_STABLE_ROTATION_WALK_H_

#include <cstdint>
#include <span>
#include <vector>

#include "steadymatch/core/stable/engagements.h"
#include "steadymatch/core/stable/rotations.h"

namespace steadymatch {

template <Role kProposer>
class RotationWalk {
 public:
  explicit RotationWalk(const Market& market) : mark_(market.side(kProposer).size(), kUnseen) {}

  // Applies rotations until `start` is dead, and appends them to `found` if that is not null. With
  // programs proposing they are undone rather than applied, and so are found in reverse.
  template <typename Guide>
  void From(Agent start, Engagements& engagements, Guide& guide, Rotations* found) {
    if (engagements.worst(kProposer, start) == kNobody) return;
    while (mark_[start] != kDead) {
      Push(start, engagements);
      while (!path_.empty()) {
        Frame& top = path_.back();
        top.offer = guide.FindOffer(top.proposer, top.offer.entry);
        // Whom the receiver would give up for this offer.
        const Agent next =
            top.offer ? engagements.worst(Opposite(kProposer), top.offer.receiver) : kNobody;
        if (next == kNobody || mark_[next] == kDead) {
          MarkPathDead();
        } else if (mark_[next] == kUnseen) {
          Push(next, engagements);
        } else {
          ApplyCycle(mark_[next], engagements, guide, found);  // It is on the path already.
        }
      }
    }
  }

  // Applies every rotation that involves `receiver`. Each gives it another worst partner, so it is
  // done once a walk leaves that partner in place.
  template <typename Guide>
  void FromWorstPartnerOf(Agent receiver, Engagements& engagements, Guide& guide,
                          Rotations* found) {
    Agent tried = kNobody;
    while (tried != engagements.worst(Opposite(kProposer), receiver)) {
      tried = engagements.worst(Opposite(kProposer), receiver);
      From(tried, engagements, guide, found);
    }
  }

  // Forgets which proposers are dead.
  void Reset() {
    for (const Agent proposer : dead_) mark_[proposer] = kUnseen;
    dead_.clear();
  }

 private:
  // Any other mark is a position on the path.
  static constexpr int32_t kUnseen = -1;
  static constexpr int32_t kDead = -2;

  struct Frame {
    Agent proposer;
    Offer offer;  // Receivers only get choosier, so a search can resume here.
  };

  void Push(Agent proposer, const Engagements& engagements) {
    mark_[proposer] = static_cast<int32_t>(path_.size());
    path_.push_back({proposer, {.entry = engagements.limit(kProposer, proposer) + 1}});
  }

  // Each proposer on the path leads to the one that has just been found dead.
  void MarkPathDead() {
    for (const Frame& frame : path_) {
      mark_[frame.proposer] = kDead;
      dead_.push_back(frame.proposer);
    }
    path_.clear();
  }

  // With programs proposing, each applicant of the cycle is about to move up her list. A rotation
  // is stated the other way, so her step leads from the offer to the program that she now holds.
  // That is the next frame's proposer, and for the last frame the first's.
  void RecordStepsToUndo(std::span<const Frame> cycle, const Engagements& engagements) {
    Agent present_program = cycle.front().proposer;
    for (auto frame = cycle.rbegin(); frame != cycle.rend(); ++frame) {
      const Offer& offer = frame->offer;
      steps_.push_back({.applicant = offer.receiver,
                        .from = offer.mirror,
                        .to = engagements.limit(Role::kApplicant, offer.receiver),
                        .cutoff_entry = engagements.limit(Role::kProgram, present_program)});
      present_program = frame->proposer;
    }
  }

  // The cycle is the path from position `first` on. Each of its proposers makes its offer, and so
  // displaces the next.
  template <typename Guide>
  void ApplyCycle(size_t first, Engagements& engagements, Guide& guide, Rotations* found) {
    const std::span<const Frame> cycle = std::span(path_).subspan(first);
    steps_.clear();
    if constexpr (kProposer == Role::kProgram) RecordStepsToUndo(cycle, engagements);
    for (const auto& [proposer, offer] : cycle) {
      const Entry from = engagements.limit(kProposer, proposer);
      guide.Changed(kProposer, proposer);
      guide.Changed(Opposite(kProposer), offer.receiver);
      engagements.Accept<kProposer>(proposer, offer);
      mark_[proposer] = kUnseen;
      if constexpr (kProposer == Role::kApplicant) {
        steps_.push_back({.applicant = proposer,
                          .from = from,
                          .to = offer.entry,
                          .cutoff_entry = engagements.limit(Role::kProgram, offer.receiver)});
      }
    }
    path_.resize(first);
    if (found != nullptr) found->Add(steps_);
  }

  std::vector<int32_t> mark_;  // By proposer.
  std::vector<Agent> dead_;
  std::vector<Frame> path_;
  std::vector<Step> steps_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_ROTATION_WALK_H_
