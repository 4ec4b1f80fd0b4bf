#include "steadymatch/core/stable/live_settlement.h"

#include <utility>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {

LiveSettlement::LiveSettlement(const Market& market, const Market& plain,
                               std::vector<int32_t> most_to_revert, Work& work)
    : rules_(market.rules()),
      work_(work),
      matching_(plain),
      reversions_(market, plain, std::move(most_to_revert), matching_, work),
      trials_(rules_.programs.size()),
      had_surplus_(rules_.programs.size()),
      had_room_(rules_.programs.size()),
      changed_(rules_.programs.size()) {
  for (Agent program = 0; program < std::ssize(rules_.programs); ++program) {
    const Agent cap = rules_.of(program).shared_cap;
    unit_of_.push_back(cap == kNobody ? program : rules_.shared_caps[cap].programs.front());
  }
}

absl::Status LiveSettlement::Start() {
  RETURN_IF_ERROR(reversions_.Start());
  RETURN_IF_ERROR(reversions_.CountIrregularGivers());
  NoteChanges();
  return absl::OkStatus();
}

absl::Status LiveSettlement::SetClosed(Agent program, bool is_closed) {
  RETURN_IF_ERROR(reversions_.SetClosed(program, is_closed));
  NoteChanges();
  while (trials_.any_due()) {
    for (const Agent unit : trials_.TakeDue()) RETURN_IF_ERROR(RunTrial(unit));
  }
  RETURN_IF_ERROR(reversions_.CountIrregularGivers());
  NoteChanges();
  return absl::OkStatus();
}

// Every chain ends at a program with a surplus and no full cap, whatever its cohort. So a large one
// on which many fall back does not make all trials due.
void LiveSettlement::NoteChanges() {
  for (const Agent program : reversions_.TakeTouched()) {
    changed_.Add(program);
    const Agent unit = unit_of_[program];
    const Agent cap = rules_.of(program).shared_cap;
    const bool ended_chains = had_surplus_[program] && had_room_[unit];
    had_surplus_[program] = reversions_.SurplusOf(program) > 0;
    had_room_[unit] = cap == kNobody || !matching_.IsFull(cap);
    if (!ended_chains || !had_surplus_[program] || !had_room_[unit]) trials_.NoteChange(unit);
  }
}

absl::Status LiveSettlement::RunTrial(Agent unit) {
  RETURN_IF_ERROR(work_.Check());
  matching_.BeginTrial();
  bool has_broken_cycle = false;
  if (const Agent cap = rules_.of(unit).shared_cap; cap != kNobody) {
    has_broken_cycle = matching_.LendSeat(cap);
  } else {
    ASSIGN_OR_RETURN(has_broken_cycle, reversions_.WithdrawSeat(unit));
  }
  if (has_broken_cycle) {
    reversions_.KeepTrial();
    NoteChanges();
    return absl::OkStatus();
  }
  for (const Agent program : reversions_.TakeTouched())
    trials_.NoteReading(unit, unit_of_[program]);
  reversions_.UndoTrial();
  reversions_.TakeTouched();
  return absl::OkStatus();
}

}  // namespace steadymatch
