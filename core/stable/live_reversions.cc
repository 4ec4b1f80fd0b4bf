#include "steadymatch/core/stable/live_reversions.h"

#include <algorithm>
#include <ranges>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/market/rules/blocks.h"
#include "steadymatch/core/round/own_settlement.h"

namespace steadymatch {

template <typename Visit>
void LiveReversions::ForEachBlockOf(Agent program, Visit visit) const {
  visit(kOpenBlock, program);
  for (Block block = 0; block < std::ssize(rules_.of(program).reserves); ++block) {
    visit(block, blocks_->NumberOf(program, block));
  }
}

LiveReversions::LiveReversions(const Market& market, const Market& plain,
                               std::vector<int32_t> most_to_revert, LiveMatching& matching,
                               Work& work)
    : rules_(market.rules()),
      blocks_(plain.blocks()),
      matching_(matching),
      work_(work),
      program_of_block_(plain.programs().size()),
      givers_first_(GiversFirst(rules_)),
      position_(givers_first_.size()),
      givers_(givers_first_.size()),
      is_irregular_(givers_first_.size()),
      is_closed_(givers_first_.size()),
      most_to_revert_(std::move(most_to_revert)),
      reverted_(givers_first_.size()),
      received_(givers_first_.size()),
      holding_back_(givers_first_.size()),
      may_hold_back_(givers_first_.size()),
      due_givers_(givers_first_.size()),
      touched_(givers_first_.size()) {
  for (int32_t position = 0; position < std::ssize(givers_first_); ++position) {
    const Agent program = givers_first_[position];
    const ProgramRules& rules = rules_.of(program);
    position_[program] = position;
    ForEachBlockOf(program, [&](Block, Agent number) { program_of_block_[number] = program; });
    if (!rules.reversion) continue;
    givers_[ReceiverOf(program)].push_back(program);
    if (rules.exclusive == 0 || std::ranges::all_of(rules.reserves, &Reserve::exclusive)) continue;
    is_irregular_[program] = true;
    irregular_givers_.push_back(program);
  }
}

// Seats only pass on here, so each has a cause. They pass on in bulk, since many may have far to
// go, and then those that were not needed go home.
absl::Status LiveReversions::Start() {
  for (const Agent program : givers_first_) Reseat(program);
  RETURN_IF_ERROR(Stabilize());
  passes_on_all_ = false;
  for (const Agent receiver : std::views::reverse(givers_first_)) {
    if (WantsSeats(receiver)) continue;
    int64_t unneeded = SurplusOf(receiver) - 1;
    for (const Agent giver : givers_[receiver]) {
      const auto seats = static_cast<int32_t>(std::min<int64_t>(unneeded, reverted_[giver]));
      Revert(giver, reverted_[giver] - seats);
      unneeded -= seats;
    }
  }
  return Stabilize();
}

absl::Status LiveReversions::SetClosed(Agent program, bool is_closed) {
  is_closed_[program] = is_closed;
  Reseat(program);
  for (const Agent giver : givers_[program]) due_givers_.Insert(position_[giver]);
  for (const Agent giver : irregular_givers_) {
    if (!is_closed_[giver]) Revert(giver, 0);
  }
  return Stabilize();
}

absl::Status LiveReversions::CountIrregularGivers() {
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
  return absl::OkStatus();
}

absl::StatusOr<bool> LiveReversions::WithdrawSeat(Agent receiver) {
  if (received_[receiver] == 0 || SpareSeatsOf(receiver) > 0) return false;
  lacks_a_seat_ = receiver;
  Reseat(receiver);
  RETURN_IF_ERROR(Stabilize());
  return std::exchange(lacks_a_seat_, kNobody) == kNobody;
}

void LiveReversions::KeepTrial() {
  formerly_reverted_.clear();
  matching_.KeepTrial();
}

void LiveReversions::UndoTrial() {
  for (const auto& [giver, seats] : std::views::reverse(formerly_reverted_)) {
    received_[ReceiverOf(giver)] += seats - std::exchange(reverted_[giver], seats);
  }
  formerly_reverted_.clear();
  matching_.UndoTrial();
}

int32_t LiveReversions::SizeOf(Agent program) const {
  int32_t size = 0;
  ForEachBlockOf(program, [&](Block, Agent number) { size += matching_.size(number); });
  return size;
}

int64_t LiveReversions::SurplusOf(Agent program) const {
  return SpareSeatsOf(program) - (is_irregular_[program] ? 0 : reverted_[program]);
}

const std::vector<Agent>& LiveReversions::TakeTouched() {
  NoteTouched();
  return touched_.TakeAll();
}

Settlement LiveReversions::ToSettlement() const {
  Settlement settlement;
  for (Agent program = 0; program < std::ssize(is_closed_); ++program) {
    if (is_closed_[program]) settlement.closed.push_back(program);
  }
  std::vector<int64_t> held_back_from(is_closed_.size());
  for (const Agent giver : givers_first_) {
    if (!rules_.of(giver).reversion) continue;
    const int32_t seats = SeatsOwedBy(giver, held_back_from[giver]);
    held_back_from[ReceiverOf(giver)] += seats - reverted_[giver];
    if (seats > 0) settlement.reverted[giver] = seats;
  }
  return settlement;
}

int64_t LiveReversions::SpareSeatsOf(Agent program) const {
  int64_t spare = 0;
  ForEachBlockOf(program, [&](Block block, Agent number) {
    if (!IsMember(rules_.of(program).exclusive, block)) spare += matching_.free_seats(number);
  });
  return spare;
}

// A trial that uses up a surplus has failed, and so has no use for more seats.
bool LiveReversions::WantsSeats(Agent program) const {
  return !matching_.is_on_trial() && (is_irregular_[program] || SurplusOf(program) <= 0);
}

int32_t LiveReversions::SeatsOwedBy(Agent giver, int64_t more) const {
  const ProgramRules& rules = rules_.of(giver);
  if (is_closed_[ReceiverOf(giver)]) return 0;
  if (is_closed_[giver]) return std::min(rules.reversion->seats, rules.stated_capacity);
  if (is_irregular_[giver]) return reverted_[giver];
  return static_cast<int32_t>(
      std::min<int64_t>(most_to_revert_[giver], SpareSeatsOf(giver) + more));
}

// Half of its surplus at a time, or it would in turn want the whole surplus of its own givers.
int32_t LiveReversions::SeatsToRevert(Agent giver) const {
  const int32_t owed = SeatsOwedBy(giver);
  if (owed <= reverted_[giver] || passes_on_all_ || is_closed_[giver]) return owed;
  if (!WantsSeats(ReceiverOf(giver))) return reverted_[giver];
  return static_cast<int32_t>(
      std::min<int64_t>(owed, reverted_[giver] + (SurplusOf(giver) + 1) / 2));
}

// Seats that it receives are open ones.
void LiveReversions::Reseat(Agent program) {
  const ProgramRules& rules = rules_.of(program);
  int64_t seats = rules.stated_capacity + received_[program] - (program == lacks_a_seat_ ? 1 : 0);
  // It may lose seats that it has passed on before it takes them back.
  if (is_irregular_[program]) seats = std::max<int64_t>(seats - reverted_[program], 0);
  if (is_closed_[program]) seats = 0;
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

void LiveReversions::Revert(Agent giver, int32_t seats) {
  if (seats == reverted_[giver]) return;
  const Agent receiver = ReceiverOf(giver);
  if (matching_.is_on_trial()) formerly_reverted_.emplace_back(giver, reverted_[giver]);
  // A full receiver has had all that it can get, so this is a seat that goes back.
  if (receiver == lacks_a_seat_) lacks_a_seat_ = kNobody;
  received_[receiver] += seats - std::exchange(reverted_[giver], seats);
  Reseat(giver);
  Reseat(receiver);
}

void LiveReversions::Review(Agent giver) {
  if (SeatsToRevert(giver) != reverted_[giver]) due_givers_.Insert(position_[giver]);
  if (may_hold_back_[giver] || SeatsOwedBy(giver) <= reverted_[giver]) return;
  may_hold_back_[giver] = true;
  holding_back_[ReceiverOf(giver)].push_back(giver);
}

// It asks one giver. If it still wants seats after those, it is touched and asks again.
void LiveReversions::AskForSeats(Agent receiver) {
  for (std::vector<Agent>& givers = holding_back_[receiver]; !givers.empty(); givers.pop_back()) {
    const Agent giver = givers.back();
    if (SeatsOwedBy(giver) > reverted_[giver]) {
      due_givers_.Insert(position_[giver]);
      return;
    }
    may_hold_back_[giver] = false;
  }
}

void LiveReversions::NoteTouched() {
  const bool has_reversions = rules_.Has(Rule::kReversions);
  for (const Agent block : matching_.TakeTouched()) {
    const Agent program = program_of_block_[block];
    touched_.Add(program);
    if (!has_reversions) continue;
    if (rules_.of(program).reversion) Review(program);
    if (!holding_back_[program].empty() && WantsSeats(program)) AskForSeats(program);
  }
}

// It ends because proposals only fill seats. They go one at a time, so that a receiver gets the
// seats that were held back before it has to refuse anyone.
absl::Status LiveReversions::Stabilize() {
  constexpr int64_t kStepsPerCheck = 256;
  // A giver that comes due behind the sweep waits for the next, so its seats travel with others.
  int32_t sweep = 0;
  while (true) {
    if (steps_++ % kStepsPerCheck == 0) RETURN_IF_ERROR(work_.Check());
    matching_.MakeOffers();
    NoteTouched();
    if (!due_givers_.empty()) {
      sweep = due_givers_.FirstFrom(sweep);
      if (sweep == IndexSet::kAfterAll) sweep = due_givers_.FirstFrom(0);
      due_givers_.Erase(sweep);
      const Agent giver = givers_first_[sweep++];
      Revert(giver, SeatsToRevert(giver));
      // Even if it has passed on nothing: it may hold seats back, or another must be asked.
      Review(giver);
      if (WantsSeats(ReceiverOf(giver))) AskForSeats(ReceiverOf(giver));
    } else if (matching_.has_proposers()) {
      matching_.FollowOneProposer();
    } else {
      return absl::OkStatus();
    }
  }
}

}  // namespace steadymatch
