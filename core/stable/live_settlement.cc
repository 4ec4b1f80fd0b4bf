#include "steadymatch/core/stable/live_settlement.h"

#include <algorithm>
#include <ranges>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/market/rules/blocks.h"
#include "steadymatch/core/round/own_settlement.h"

namespace steadymatch {
namespace {

// With fewer seats such a program may move an applicant to an exclusive one, and have more to
// spare.
bool IsIrregularGiver(const ProgramRules& rules) {
  return rules.reversion && rules.exclusive != 0 &&
         !std::ranges::all_of(rules.reserves, &Reserve::exclusive);
}

}  // namespace

template <typename Visit>
void LiveSettlement::ForEachBlockOf(Agent program, Visit visit) const {
  visit(kOpenBlock, program);
  for (Block block = 0; block < std::ssize(rules_.of(program).reserves); ++block) {
    visit(block, blocks_->NumberOf(program, block));
  }
}

LiveSettlement::LiveSettlement(const Market& market, const Market& plain,
                               std::vector<int32_t> most_to_revert, Work& work)
    : rules_(market.rules()),
      blocks_(plain.blocks()),
      work_(work),
      matching_(plain),
      program_of_block_(plain.programs().size()),
      is_closed_(rules_.programs.size()),
      most_to_revert_(std::move(most_to_revert)),
      reverted_(rules_.programs.size()),
      received_(rules_.programs.size()),
      givers_(rules_.programs.size()),
      position_(rules_.programs.size()),
      givers_first_(GiversFirst(rules_)),
      due_givers_(rules_.programs.size()),
      trials_(rules_.Has(Rule::kSharedCaps) ? rules_.shared_caps.size() : rules_.programs.size(),
              rules_.programs.size()),
      touched_(rules_.programs.size()),
      changed_(rules_.programs.size()) {
  for (int32_t position = 0; position < std::ssize(givers_first_); ++position) {
    const Agent program = givers_first_[position];
    position_[program] = position;
    ForEachBlockOf(program, [&](Block, Agent number) { program_of_block_[number] = program; });
    if (rules_.of(program).reversion) givers_[ReceiverOf(program)].push_back(program);
    if (IsIrregularGiver(rules_.of(program))) irregular_givers_.push_back(program);
  }
}

// Seats only pass on from here, so each has a cause and no cycle can form.
absl::Status LiveSettlement::Start() {
  for (const Agent program : givers_first_) Reseat(program);
  RETURN_IF_ERROR(Stabilize());
  return RecountIrregularGivers();
}

absl::Status LiveSettlement::SetClosed(Agent program, bool is_closed) {
  RETURN_IF_ERROR(work_.Check());
  is_closed_[program] = is_closed;
  Reseat(program);
  for (const Agent giver : givers_[program]) due_givers_.Insert(position_[giver]);
  for (const Agent giver : irregular_givers_) {
    if (!is_closed_[giver]) Revert(giver, 0);
  }
  RETURN_IF_ERROR(Stabilize());
  RETURN_IF_ERROR(BreakCycles());
  return RecountIrregularGivers();
}

int32_t LiveSettlement::SizeOf(Agent program) const {
  int32_t size = 0;
  ForEachBlockOf(program, [&](Block, Agent number) { size += matching_.size(number); });
  return size;
}

Settlement LiveSettlement::ToSettlement() const {
  Settlement settlement;
  for (Agent program = 0; program < std::ssize(is_closed_); ++program) {
    if (is_closed_[program]) settlement.closed.push_back(program);
    if (reverted_[program] > 0) settlement.reverted[program] = reverted_[program];
  }
  return settlement;
}

Agent LiveSettlement::UnitOf(Agent program) const {
  const Agent cap = rules_.of(program).shared_cap;
  return cap == kNobody ? program : rules_.shared_caps[cap].programs.front();
}

int64_t LiveSettlement::SpareSeatsOf(Agent program) const {
  int64_t spare = 0;
  ForEachBlockOf(program, [&](Block block, Agent number) {
    if (!IsMember(rules_.of(program).exclusive, block)) spare += matching_.free_seats(number);
  });
  return spare;
}

int32_t LiveSettlement::SeatsToRevert(Agent giver) const {
  const ProgramRules& rules = rules_.of(giver);
  if (is_closed_[ReceiverOf(giver)]) return 0;
  if (is_closed_[giver]) return std::min(rules.reversion->seats, rules.stated_capacity);
  if (IsIrregularGiver(rules)) return reverted_[giver];
  return static_cast<int32_t>(std::min<int64_t>(most_to_revert_[giver], SpareSeatsOf(giver)));
}

// Seats that it receives are open ones.
void LiveSettlement::Reseat(Agent program) {
  const ProgramRules& rules = rules_.of(program);
  int64_t seats = rules.stated_capacity + received_[program];
  if (IsIrregularGiver(rules)) seats -= reverted_[program];
  // It may lose seats that it has passed on before it takes them back.
  if (is_closed_[program] || seats < 0) seats = 0;
  if (!rules.has_reserves()) {
    matching_.Resize(program, seats);
    return;
  }
  const auto stated = static_cast<int32_t>(std::min<int64_t>(seats, rules.stated_capacity));
  const BlockSeats split = SplitSeats(rules, stated);
  ForEachBlockOf(program, [&](Block block, Agent number) {
    matching_.Resize(number, split[block] + (block == kOpenBlock ? seats - stated : 0));
  });
}

void LiveSettlement::Revert(Agent giver, int32_t seats) {
  if (seats == reverted_[giver]) return;
  if (matching_.is_on_trial()) formerly_reverted_.emplace_back(giver, reverted_[giver]);
  received_[ReceiverOf(giver)] += seats - std::exchange(reverted_[giver], seats);
  Reseat(giver);
  Reseat(ReceiverOf(giver));
}

void LiveSettlement::NoteTouched() {
  for (const Agent block : matching_.TakeTouched()) {
    const Agent program = program_of_block_[block];
    touched_.Add(program);
    if (rules_.of(program).reversion && SeatsToRevert(program) != reverted_[program]) {
      due_givers_.Insert(position_[program]);
    }
  }
}

// It ends because proposals only fill seats: once they begin, seats are only taken back.
absl::Status LiveSettlement::Stabilize() {
  constexpr int64_t kStepsPerCheck = 256;
  // A giver that comes due behind the sweep waits for the next, so that its seats travel with
  // others.
  int32_t sweep = 0;
  while (true) {
    if (++steps_ % kStepsPerCheck == 0) RETURN_IF_ERROR(work_.Check());
    matching_.MakeOffers();
    NoteTouched();
    if (!due_givers_.empty()) {
      sweep = due_givers_.FirstFrom(sweep);
      if (sweep == IndexSet::kAfterAll) sweep = due_givers_.FirstFrom(0);
      due_givers_.Erase(sweep);
      const Agent giver = givers_first_[sweep++];
      Revert(giver, SeatsToRevert(giver));
    } else if (matching_.has_proposers()) {
      matching_.MakeProposals();
    } else {
      return absl::OkStatus();
    }
  }
}

// From too few seats upwards, as in Start.
absl::Status LiveSettlement::RecountIrregularGivers() {
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (const Agent giver : irregular_givers_) {
      if (is_closed_[giver] || is_closed_[ReceiverOf(giver)]) continue;
      const auto seats = static_cast<int32_t>(
          std::min<int64_t>(most_to_revert_[giver], reverted_[giver] + SpareSeatsOf(giver)));
      if (seats == reverted_[giver]) continue;
      Revert(giver, seats);
      RETURN_IF_ERROR(Stabilize());
      has_changed = true;
    }
  }
  NoteChanges();
  return absl::OkStatus();
}

void LiveSettlement::NoteChanges() {
  for (const Agent program : touched_.TakeAll()) {
    changed_.Add(program);
    trials_.NoteChange(UnitOf(program));
  }
}

absl::Status LiveSettlement::BreakCycles() {
  NoteChanges();
  while (trials_.any_due()) {
    for (const int32_t trial : trials_.TakeDue()) {
      RETURN_IF_ERROR(work_.Check());
      matching_.BeginTrial();
      bool has_broken_one = false;
      if (rules_.Has(Rule::kSharedCaps)) {
        const std::vector<Agent>& programs = rules_.shared_caps[trial].programs;
        if (!programs.empty()) trials_.NoteReading(trial, programs.front());
        has_broken_one = matching_.LendSeat(trial);
      } else if (rules_.of(trial).reversion) {
        trials_.NoteReading(trial, trial);
        trials_.NoteReading(trial, ReceiverOf(trial));
        ASSIGN_OR_RETURN(has_broken_one, TakeSeatBack(trial));
      }
      NoteTouched();
      if (has_broken_one) {
        matching_.KeepTrial();
        NoteChanges();
      } else {
        UndoTrial(trial);
      }
      formerly_reverted_.clear();
    }
  }
  return absl::OkStatus();
}

// Every cycle has a giver that passes on all its spare seats to a receiver that fills them, so the
// others need no trial.
absl::StatusOr<bool> LiveSettlement::TakeSeatBack(Agent giver) {
  const int32_t seats = reverted_[giver];
  if (seats == 0 || is_closed_[giver] || SpareSeatsOf(giver) > seats ||
      SpareSeatsOf(ReceiverOf(giver)) > 0) {
    return false;
  }
  const int32_t most = std::exchange(most_to_revert_[giver], seats - 1);
  Revert(giver, seats - 1);
  RETURN_IF_ERROR(Stabilize());
  most_to_revert_[giver] = most;
  return SeatsToRevert(giver) == reverted_[giver];
}

void LiveSettlement::UndoTrial(int32_t trial) {
  for (const Agent program : touched_.TakeAll()) trials_.NoteReading(trial, UnitOf(program));
  for (const auto& [giver, seats] : std::views::reverse(formerly_reverted_)) {
    received_[ReceiverOf(giver)] += seats - std::exchange(reverted_[giver], seats);
  }
  matching_.UndoTrial();
  matching_.TakeTouched();
}

}  // namespace steadymatch
