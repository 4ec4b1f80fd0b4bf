// A matching under construction, in the form that proposals need. The two sides are treated alike,
// so that each algorithm is written once and runs with either side proposing.
//
// Each agent has a limit: the entry of its worst partner if it is full, the end of its acceptable
// entries if it has room, and the entry before its list if it is absent. It wants exactly the
// entries before its limit, and as a proposer it has been through all entries up to its limit.
//
//   north's list    ann  bob  cy  dee      It has two seats, held by ann and cy. Its limit is cy's
//   admitted         x        x            entry, so it wants bob and does not want dee.

#ifndef STEADYMATCH_CORE_STABLE_ENGAGEMENTS_H_
#define STEADYMATCH_CORE_STABLE_ENGAGEMENTS_H_

#include <cstdint>
#include <vector>

#include "absl/base/macros.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

// A proposal that its receiver wants. False if there is none.
struct Offer {
  explicit operator bool() const { return receiver != kNobody; }

  Entry entry = kUnplaced;  // In the proposer's list.
  Agent receiver = kNobody;
  Entry mirror = kUnplaced;
};

class Engagements {
 public:
  // Everyone is absent.
  explicit Engagements(const Market& market);

  const Market& market() const { return *market_; }

  Entry limit(Role role, Agent agent) const { return standing_[role][agent].limit; }
  // The partner at the limit; kNobody unless the agent is full.
  Agent worst(Role role, Agent agent) const { return standing_[role][agent].worst; }
  bool Wants(Role role, Agent agent, Entry entry) const { return entry < limit(role, agent); }
  int32_t free_seats(Agent program) const { return free_seats_[program]; }
  bool admitted(Entry program_entry) const { return admitted_[program_entry] != 0; }

  Entry PlaceOf(Agent applicant) const {
    const Standing& standing = standing_.applicants[applicant];
    return standing.worst == kNobody ? kUnplaced : standing.limit;
  }
  Matching ToMatching() const;

  // The proposer's first offer from entry `from` on, if any.
  template <Role kProposer>
  Offer FindOffer(Agent proposer, Entry from) const {
    const Side& side = market_->side(kProposer);
    for (Entry entry = from, end = side.acceptable_end[proposer]; entry < end; ++entry) {
      const Link link = side.links[entry];
      if (Wants(Opposite(kProposer), link.partner, link.mirror)) {
        return {entry, link.partner, link.mirror};
      }
    }
    return {};
  }

  // Fills one of the proposer's seats, with its new worst partner. Returns the proposer whom the
  // receiver gives up for it, or kNobody.
  template <Role kProposer>
  Agent Accept(Agent proposer, const Offer& offer) {
    ABSL_ASSERT(Wants(Opposite(kProposer), offer.receiver, offer.mirror));
    ABSL_ASSERT(offer.entry > limit(kProposer, proposer));
    standing_[kProposer][proposer] = {offer.entry, offer.receiver};
    Standing& receiver = standing_[Opposite(kProposer)][offer.receiver];
    const Agent rejected = receiver.worst;
    if constexpr (kProposer == Role::kProgram) {
      // An applicant has one seat, so the proposer is her new limit.
      if (!admitted_.empty()) {
        if (rejected != kNobody) admitted_[market_->applicants().links[receiver.limit].mirror] = 0;
        admitted_[offer.entry] = 1;
      }
      receiver = {offer.mirror, proposer};
    } else {
      admitted_[offer.mirror] = 1;
      if (rejected != kNobody) {
        admitted_[receiver.limit] = 0;
      } else {
        --free_seats_[offer.receiver];
        if (free_seats_[offer.receiver] > 0) return kNobody;
      }
      // The program is full, and its limit moves up to the worst whom it still holds. While
      // applicants propose a limit never moves back, so all these scans together read the list
      // once.
      do {
        --receiver.limit;
      } while (!admitted_[receiver.limit]);
      receiver.worst = market_->programs().links[receiver.limit].partner;
    }
    return rejected;
  }

  // Gives an agent seats that stay free until someone proposes.
  void AddFreeSeats(Role role, Agent agent, int32_t seats) {
    standing_[role][agent] = {market_->side(role).acceptable_end[agent], kNobody};
    if (role == Role::kProgram) free_seats_[agent] += seats;
  }

  // From now on only programs may propose, and only applicants leave. That needs no record of whom
  // a program holds, which is the slowest to keep.
  void ForgetCohorts() { admitted_ = std::vector<uint8_t>(); }

  // Takes an agent out. Its partners are not told: each has a seat to fill.
  void Withdraw(Role role, Agent agent);

  // Undoes everything since this was a copy of `original`, given all agents that have changed.
  void Restore(const Engagements& original, const BySide<std::vector<Agent>>& changed);

 private:
  struct Standing {
    Entry limit;
    Agent worst;
  };

  const Market* market_;
  BySide<std::vector<Standing>> standing_;
  std::vector<int32_t> free_seats_;  // By program.
  std::vector<uint8_t> admitted_;    // By the program's entry: whether the pair is engaged.
};

// A guide finds offers for the proposal algorithms and hears of each change. This one scans the
// lists and keeps no record.
template <Role kProposer>
class PlainGuide {
 public:
  explicit PlainGuide(const Engagements& engagements) : engagements_(engagements) {}

  Offer FindOffer(Agent proposer, Entry from) const {
    return engagements_.FindOffer<kProposer>(proposer, from);
  }
  void Changed(Role /*role*/, Agent /*agent*/) const {}

 private:
  const Engagements& engagements_;
};

// Follows one chain of proposals: a proposer fills one more seat, then whoever is rejected for it
// does, and so on. It ends at a receiver with room, or at a proposer whose list is exhausted.
template <Role kProposer, typename Guide>
void FillSeat(Engagements& engagements, Agent proposer, Guide& guide) {
  while (proposer != kNobody) {
    guide.Changed(kProposer, proposer);
    const Offer offer = guide.FindOffer(proposer, engagements.limit(kProposer, proposer) + 1);
    if (!offer) {
      engagements.AddFreeSeats(kProposer, proposer, 1);
      return;
    }
    guide.Changed(Opposite(kProposer), offer.receiver);
    proposer = engagements.Accept<kProposer>(proposer, offer);
  }
}

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_ENGAGEMENTS_H_
