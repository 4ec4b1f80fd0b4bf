#include "steadymatch/core/waiting/waiting_list_repair.h"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {

WaitingListRepair::WaitingListRepair(const Round& round, const Publication& published,
                                     WaitingOrder order)
    : seating_(round, published),
      next_in_line_(seating_, order),
      is_queued_(published.admitted.size()) {
  const Side& programs = round.market().programs();
  for (Agent program = 0; program < programs.size(); ++program) {
    if (seating_.room(program) > 0 &&
        published.first_waiting[program] < programs.acceptable_end[program]) {
      wanted_from_the_start_.push_back(program);
    }
  }
}

absl::Status WaitingListRepair::Run(const Departures& departures, Work& work) {
  next_in_line_.Forget();
  seating_.Undo();
  for (const Agent applicant : departures.settled) seating_.Settle(applicant);
  for (const Agent applicant : departures.applicants) seating_.Withdraw(applicant);
  for (const Agent program : departures.programs) seating_.Close(program);
  QueueFreeSeats();
  return FollowChains(work);
}

void WaitingListRepair::QueueFreeSeats() {
  for (const std::span<const Agent> programs :
       {std::span<const Agent>(wanted_from_the_start_), seating_.touched(Role::kProgram)}) {
    for (const Agent program : programs) {
      if (seating_.room(program) <= 0 || is_queued_[program]) continue;
      is_queued_[program] = true;
      queue_.push_back(program);
    }
  }
  std::ranges::sort(queue_);
}

// A program fills one seat a turn, and the chain that this begins is followed first. So prices are
// fresh, and no program takes all the cheap applicants at once.
absl::Status WaitingListRepair::FollowChains(Work& work) {
  constexpr int64_t kTurnsPerCheck = 256;
  for (int64_t turn = 1; !queue_.empty(); ++turn) {
    if (turn % kTurnsPerCheck == 0) RETURN_IF_ERROR(work.Check());
    const Agent program = queue_.front();
    queue_.pop_front();
    is_queued_[program] = false;
    if (seating_.room(program) <= 0) continue;
    const std::optional<Entry> next = next_in_line_.At(program);
    if (!next) continue;

    const Agent given_up = seating_.Admit(program, *next);
    if (given_up != kNobody && seating_.room(given_up) > 0 && !is_queued_[given_up]) {
      is_queued_[given_up] = true;
      queue_.push_front(given_up);
    }
    if (seating_.room(program) > 0) {
      is_queued_[program] = true;
      queue_.push_back(program);
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Matching> RepairByWaitingLists(const Round& round, const Publication& published,
                                              WaitingOrder order, Work& work) {
  WaitingListRepair repair(round, published, order);
  RETURN_IF_ERROR(repair.Run(round.departures(), work));
  return repair.seating().matching();
}

}  // namespace steadymatch
