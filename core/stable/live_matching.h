// A matching that is made stable again after capacities change, in time that follows the moves.
//
// An applicant waits at the entries of her list before her place. One who has lost her seat is a
// proposer, and waits only where she has been refused so far. Two steps restore stability, and they
// must come in this order, so that no proposer takes a seat for which a better applicant waits:
//
//   Offers     A free seat goes to the best who waits for it, whose own seat is free in turn. A
//              shared cap offers to the best who waits at any of its programs with a free seat.
//              Afterwards no applicant blocks with a program at which she waits.
//   Proposals  Proposers go on down their lists, as in deferred acceptance, which keeps that so.
//
// The result is stable under the tie-break, but need not be the favourite of either side. Each move
// takes time in the entries of her list that it passes.

#ifndef STEADYMATCH_CORE_STABLE_LIVE_MATCHING_H_
#define STEADYMATCH_CORE_STABLE_LIVE_MATCHING_H_

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "steadymatch/core/base/agenda.h"
#include "steadymatch/core/base/index_set.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

class LiveMatching {
 public:
  // Starts from the applicant-optimal matching. REQUIRES a market without reserves, which may be
  // one of blocks, and must outlive it.
  explicit LiveMatching(const Market& market);

  int32_t size(Agent program) const { return programs_[program].size; }
  int64_t free_seats(Agent program) const { return programs_[program].seats - size(program); }
  bool IsFull(Agent cap) const { return caps_[cap].room <= 0; }
  bool has_proposers() const { return !proposers_.empty(); }

  // Those for whom it has no seat left become proposers.
  void Resize(Agent program, int64_t seats);
  void MakeOffers();
  // Until someone takes a free seat or has no program left. REQUIRES a proposer.
  void FollowOneProposer();

  // Lends a full cap one more seat for its next offer, and follows the vacancies. Returns whether
  // they gave the seat back: then the matching is stable again, and better for the applicants.
  // REQUIRES a stable matching and a trial, which must be undone after a false.
  bool LendSeat(Agent cap);

  // The programs whose seats, cohort or waiting applicants may have changed since the last call.
  const std::vector<Agent>& TakeTouched() { return touched_.TakeAll(); }

  bool is_on_trial() const { return is_on_trial_; }
  // These three REQUIRE a time when nobody proposes and no offer is due.
  void BeginTrial() { is_on_trial_ = true; }
  void KeepTrial();
  void UndoTrial();

 private:
  // A position among the acceptable entries of all programs in caps: cap by cap, in its order.
  using Turn = int32_t;

  struct Standing {
    Entry place;
    Entry waits_before;
  };
  struct ProgramState {
    int64_t seats = 0;
    int32_t size = 0;
    Agent cap = kNobody;
    std::optional<Turn> offer;  // Its member of `offered_turns_`.
  };
  struct CapState {
    int64_t room;
    Turn begin;
    Turn end;
    Turn offers_end;  // Before `end` only while it has a seat on loan.
  };

  void NumberTurns();
  // These return entries of programs' lists.
  std::optional<Entry> NextOfferOf(Agent program) const;
  std::optional<Entry> NextOfferIn(const CapState& cap) const;
  bool Admits(Link link) const;
  void RejectSurplusAt(Agent program);
  void Reject(Entry program_entry);
  void Move(Agent applicant, Standing to);
  void SetHeld(Link link, bool is_held);
  void Touch(Agent program);

  const Market& market_;
  std::vector<Standing> standings_;  // By applicant.
  std::vector<ProgramState> programs_;
  // Of the programs' entries.
  IndexSet held_;
  IndexSet waiting_;

  std::vector<CapState> caps_;
  std::vector<Turn> turn_of_;    // By a program's entry.
  std::vector<Entry> entry_at_;  // By turn.
  IndexSet held_turns_;
  IndexSet offered_turns_;  // The first who waits at each program with a free seat.

  std::vector<Agent> due_;  // Programs that, or whose caps, may have an offer to make.
  std::vector<Agent> proposers_;
  Agenda touched_;

  // What the trial has replaced, in order.
  bool is_on_trial_ = false;
  std::vector<std::pair<Agent, Standing>> former_standings_;
  std::vector<std::pair<Agent, int64_t>> former_seats_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_LIVE_MATCHING_H_
