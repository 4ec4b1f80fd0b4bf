// A publication while people leave and move. It remembers whom it has touched, so that going back
// to the published state takes time in the changes alone.

#ifndef STEADYMATCH_CORE_WAITING_SEATING_H_
#define STEADYMATCH_CORE_WAITING_SEATING_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "steadymatch/core/round/publication.h"
#include "steadymatch/core/round/round.h"
#include "steadymatch/core/waiting/seat_change.h"

namespace steadymatch {

// The round gives the capacities. It and the publication must outlive this.
class Seating {
 public:
  Seating(const Round& round, const Publication& published);

  const Round& round() const { return round_; }
  const Market& market() const { return round_.market(); }
  const Publication& published() const { return published_; }
  // Its cohorts are not kept up.
  const Publication& now() const { return now_; }
  const Matching& matching() const { return now_.matching; }
  Agent ProgramOf(Agent applicant) const { return now_.program[applicant]; }
  bool HasMoved(Agent applicant) const {
    return now_.matching[applicant] != published_.matching[applicant];
  }
  // Negative for a program above its capacity; 0 for one that has closed.
  int32_t room(Agent program) const {
    return round_.capacity(Role::kProgram, program) - now_.admitted[program];
  }
  // Of its shared cap; 0 for a program in none.
  int32_t cap_room(Agent program) const {
    if (now_.cap_load.empty()) return 0;
    const Agent cap = market().rules().of(program).shared_cap;
    return cap == kNobody ? 0 : market().rules().shared_caps[cap].capacity - now_.cap_load[cap];
  }
  bool HasClosed(Agent program) const { return has_closed_[program]; }
  // `entry` is in a program's list, here and below.
  bool Waits(Entry entry) const { return now_.Waits(market().programs().links[entry]); }
  // Under the tie-break.
  std::optional<Entry> FirstWaiting(Agent program);

  // All that may differ from the published state, in the order in which they were first touched.
  std::span<const Agent> touched(Role role) const { return touched_[role]; }
  // Since the published state, in order. Those who leave or are displaced come first.
  std::span<const SeatChange> changes() const { return changes_; }

  // Each does no harm if it has happened already.
  void Settle(Agent applicant);
  void Withdraw(Agent applicant);
  // Her partner, if she had one and he is still there, keeps his place and waits as a single.
  // REQUIRES that all leavers have withdrawn.
  void ReleasePartnerOf(Agent leaver);
  // Its cohort is unplaced and waits everywhere, even those who were settled.
  void Close(Agent program);

  // Returns the program that she gives up, or kNobody. REQUIRES that she waits there.
  Agent Admit(Agent program, Entry entry);

  // To a position in its list. Returns the programs that its members give up, or kNobody. REQUIRES
  // the seats.
  ByMember<Agent> MoveCouple(int32_t couple, int32_t position);

  void Undo();

 private:
  void Touch(Role role, Agent agent);
  // `place` is in her list, or kUnplaced with kNobody. Returns the program that she gives up, or
  // kNobody.
  Agent MoveTo(Agent applicant, Agent program, Entry place);
  void CountAt(Agent program, int32_t arrivals);
  void WaitUpTo(Agent applicant, Entry end);
  // Any of them may now have a seat for the couple.
  void TouchProgramsOfCouple(Agent member);

  const Round& round_;
  const Publication& published_;
  Publication now_;
  BySide<std::vector<Agent>> touched_;
  BySide<std::vector<bool>> is_touched_;
  std::vector<bool> has_closed_;  // By program.
  std::vector<SeatChange> changes_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_SEATING_H_
