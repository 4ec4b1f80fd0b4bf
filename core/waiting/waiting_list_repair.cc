#include "steadymatch/core/waiting/waiting_list_repair.h"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/waiting/check/check_promises.h"

namespace steadymatch {

WaitingListRepair::WaitingListRepair(const Round& round, const Publication& published,
                                     WaitingOrder order)
    : seating_(round, published),
      next_in_line_(seating_, order),
      reserve_lines_(seating_, next_in_line_),
      cap_lines_(seating_, next_in_line_),
      couple_lines_(seating_, next_in_line_),
      rules_(round.market().rules()),
      is_queued_(published.admitted.size()) {
  const Side& programs = round.market().programs();
  for (Agent program = 0; program < programs.size(); ++program) {
    if (!MayAdmit(program)) continue;
    const bool singles_wait = published.first_waiting[program] < programs.acceptable_end[program];
    const bool rules_decide = !rules_.couples.empty() || (singles_wait && rules_.RestrictSeats());
    if (rules_decide ? NextAdmission(program).has_value() : singles_wait) {
      wanted_from_the_start_.push_back(program);
    }
  }
}

absl::Status WaitingListRepair::Run(const Departures& departures, Work& work) {
  next_in_line_.Forget();
  reserve_lines_.Forget();
  cap_lines_.Forget();
  couple_lines_.Forget();
  seating_.Undo();
  for (const Agent applicant : departures.settled) seating_.Settle(applicant);
  for (const Agent applicant : departures.applicants) seating_.Withdraw(applicant);
  if (!rules_.couples.empty()) {
    for (const Agent applicant : departures.applicants) seating_.ReleasePartnerOf(applicant);
  }
  for (const Agent program : departures.programs) seating_.Close(program);
  QueueFreeSeats();
  RETURN_IF_ERROR(FollowChains(work));
  if (rules_.couples.empty()) return absl::OkStatus();
  while (const std::optional<Admission> next = couple_lines_.Overlooked()) {
    Admit(*next);
    RETURN_IF_ERROR(FollowChains(work));
  }
  return absl::OkStatus();
}

bool WaitingListRepair::MayAdmit(Agent program) const {
  if (seating_.room(program) > 0) return true;
  return !rules_.programs.empty() &&
         (rules_.of(program).has_reserves() || seating_.cap_room(program) > 0);
}

std::optional<Admission> WaitingListRepair::NextAdmission(Agent program) {
  if (!rules_.couples.empty()) return couple_lines_.At(program);
  const ProgramRules& rules = rules_.of(program);
  if (rules.shared_cap != kNobody) return cap_lines_.At(program);
  const std::optional<Entry> entry =
      rules.has_reserves() ? reserve_lines_.At(program) : next_in_line_.At(program);
  if (!entry) return std::nullopt;
  return Intake{program, *entry};
}

bool WaitingListRepair::MarkQueued(Agent program) {
  if (program == kNobody || is_queued_[program] || !MayAdmit(program)) return false;
  is_queued_[program] = true;
  return true;
}

void WaitingListRepair::QueueFreeSeats() {
  for (const std::span<const Agent> programs :
       {std::span<const Agent>(wanted_from_the_start_), seating_.touched(Role::kProgram)}) {
    for (const Agent program : programs) {
      if (MarkQueued(program)) queue_.push_back(program);
    }
  }
  std::ranges::sort(queue_);
}

void WaitingListRepair::QueueBetterPlacesInCap(const Intake& intake) {
  const Market& market = seating_.market();
  const auto [applicant, place] = market.programs().links[intake.entry];
  for (Entry entry = market.applicants().begin[applicant]; entry < place; ++entry) {
    const Agent program = market.ProgramOf(entry);
    if (rules_.of(program).shared_cap != rules_.of(intake.program).shared_cap) continue;
    if (MarkQueued(program)) queue_.push_back(program);
  }
}

// From its new places, pairs may be within reach that were not before.
void WaitingListRepair::MoveCouple(CoupleMove move) {
  const Market& market = seating_.market();
  const Side& applicants = market.applicants();
  for (const Agent given_up : seating_.MoveCouple(move.couple, move.position)) {
    if (MarkQueued(given_up)) queue_.push_front(given_up);
  }
  for (const Agent member : rules_.couples[move.couple].members) {
    for (Entry entry = applicants.begin[member]; entry < applicants.acceptable_end[member];
         ++entry) {
      if (MarkQueued(market.ProgramOf(entry))) queue_.push_back(market.ProgramOf(entry));
    }
  }
}

void WaitingListRepair::Admit(const Admission& admission) {
  if (const auto* move = std::get_if<CoupleMove>(&admission)) return MoveCouple(*move);
  const auto [program, entry] = std::get<Intake>(admission);
  const Agent given_up = seating_.Admit(program, entry);
  if (MarkQueued(given_up)) queue_.push_front(given_up);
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
    const std::optional<Admission> next = MayAdmit(program) ? NextAdmission(program) : std::nullopt;
    if (!next) continue;
    Admit(*next);
    if (MarkQueued(program)) queue_.push_back(program);
    if (rules_.of(program).shared_cap != kNobody) QueueBetterPlacesInCap(std::get<Intake>(*next));
  }
  return absl::OkStatus();
}

absl::StatusOr<Matching> RepairByWaitingLists(const Round& round, const Publication& published,
                                              WaitingOrder order, Work& work) {
  WaitingListRepair repair(round, published, order);
  RETURN_IF_ERROR(repair.Run(round.departures(), work));
  const std::span<const SeatChange> changes = repair.seating().changes();
  RETURN_IF_ERROR(CheckWaitingListPromises(round, published, changes));
  // Made from the changes, so that what is returned is what was checked.
  Matching repaired = published.matching;
  for (const SeatChange& change : changes) repaired[change.applicant] = change.to;
  return repaired;
}

}  // namespace steadymatch
