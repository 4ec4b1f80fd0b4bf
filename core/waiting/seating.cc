#include "steadymatch/core/waiting/seating.h"

#include <algorithm>
#include <utility>

#include "absl/base/macros.h"

namespace steadymatch {

Seating::Seating(const Round& round, const Publication& published)
    : round_(round),
      published_(published),
      now_(published),
      is_touched_{std::vector<bool>(published.matching.size()),
                  std::vector<bool>(published.admitted.size())},
      has_closed_(published.admitted.size()) {}

std::optional<Entry> Seating::FirstWaiting(Agent program) {
  Touch(Role::kProgram, program);
  const Entry end = market().programs().acceptable_end[program];
  Entry& first = now_.first_waiting[program];
  while (first < end && !Waits(first)) ++first;
  return first < end ? std::optional(first) : std::nullopt;
}

void Seating::Settle(Agent applicant) {
  Touch(Role::kApplicant, applicant);
  now_.wanted_end[applicant] = market().applicants().begin[applicant];
  if (now_.IsInCouple(applicant)) now_.coupling[applicant] = Coupling::kSettledInCouple;
}

void Seating::Withdraw(Agent applicant) {
  Settle(applicant);
  if (ProgramOf(applicant) != kNobody) MoveTo(applicant, kNobody, kUnplaced);
  if (now_.IsInCouple(applicant)) now_.coupling[applicant] = Coupling::kSingle;
}

void Seating::ReleasePartnerOf(Agent leaver) {
  if (market().rules().CoupleOf(leaver) == kNobody) return;
  const Agent partner = market().rules().PartnerOf(leaver);
  Touch(Role::kApplicant, partner);
  if (std::exchange(now_.coupling[partner], Coupling::kSingle) != Coupling::kInCouple) return;
  WaitUpTo(partner, WantedEnd(market().applicants(), partner, now_.matching[partner]));
}

void Seating::Close(Agent program) {
  const Side& programs = market().programs();
  for (Entry entry = programs.begin[program]; entry < programs.end(program); ++entry) {
    const auto [applicant, mirror] = programs.links[entry];
    if (now_.matching[applicant] != mirror) continue;
    MoveTo(applicant, kNobody, kUnplaced);
    if (now_.IsInCouple(applicant)) {
      now_.coupling[applicant] = Coupling::kInCouple;
      TouchProgramsOfCouple(applicant);
    } else {
      WaitUpTo(applicant, market().applicants().acceptable_end[applicant]);
    }
  }
  // Counting its seats as taken keeps them from being offered.
  Touch(Role::kProgram, program);
  now_.admitted[program] = round_.capacity(Role::kProgram, program);
  has_closed_[program] = true;
}

Agent Seating::Admit(Agent program, Entry entry) {
  ABSL_ASSERT((room(program) > 0 || market().rules().of(program).has_reserves()) && Waits(entry));
  const auto [applicant, mirror] = market().programs().links[entry];
  const Agent given_up = MoveTo(applicant, program, mirror);
  now_.wanted_end[applicant] = WantedEnd(market().applicants(), applicant, mirror);
  return given_up;
}

ByMember<Agent> Seating::MoveCouple(int32_t couple, int32_t position) {
  ByMember<Agent> given_up = {kNobody, kNobody};
  for (const Member member : kMembers) {
    const Agent applicant = market().rules().couples[couple].members[member];
    const Entry place = market().ListOfCouple(couple)[position][member];
    if (place == now_.matching[applicant]) continue;
    given_up[member] =
        MoveTo(applicant, place == kUnplaced ? kNobody : market().ProgramOf(place), place);
  }
  return given_up;
}

void Seating::Undo() {
  for (const Agent applicant : touched_.applicants) {
    now_.matching[applicant] = published_.matching[applicant];
    now_.program[applicant] = published_.program[applicant];
    now_.wanted_end[applicant] = published_.wanted_end[applicant];
    if (!now_.coupling.empty()) now_.coupling[applicant] = published_.coupling[applicant];
  }
  for (const Agent program : touched_.programs) {
    now_.first_waiting[program] = published_.first_waiting[program];
    now_.admitted[program] = published_.admitted[program];
    has_closed_[program] = false;
    if (now_.cap_load.empty()) continue;
    const Agent cap = market().rules().of(program).shared_cap;
    if (cap != kNobody) now_.cap_load[cap] = published_.cap_load[cap];
  }
  for (const Role role : kRoles) {
    for (const Agent agent : touched_[role]) is_touched_[role][agent] = false;
    touched_[role].clear();
  }
  changes_.clear();
}

void Seating::Touch(Role role, Agent agent) {
  if (is_touched_[role][agent]) return;
  is_touched_[role][agent] = true;
  touched_[role].push_back(agent);
}

Agent Seating::MoveTo(Agent applicant, Agent program, Entry place) {
  Touch(Role::kApplicant, applicant);
  changes_.push_back({applicant, std::exchange(now_.matching[applicant], place), place});
  const Agent given_up = std::exchange(now_.program[applicant], program);
  if (given_up != kNobody) CountAt(given_up, -1);
  if (program != kNobody) CountAt(program, 1);
  return given_up;
}

void Seating::CountAt(Agent program, int32_t arrivals) {
  Touch(Role::kProgram, program);
  now_.admitted[program] += arrivals;
  if (now_.cap_load.empty()) return;
  const Agent cap = market().rules().of(program).shared_cap;
  if (cap != kNobody) now_.cap_load[cap] += arrivals;
}

void Seating::WaitUpTo(Agent applicant, Entry end) {
  for (Entry& wanted_end = now_.wanted_end[applicant]; wanted_end < end; ++wanted_end) {
    const auto [program, her_entry_there] = market().applicants().links[wanted_end];
    Touch(Role::kProgram, program);
    now_.first_waiting[program] = std::min(now_.first_waiting[program], her_entry_there);
  }
}

void Seating::TouchProgramsOfCouple(Agent member) {
  const Side& applicants = market().applicants();
  for (const Agent applicant : {member, market().rules().PartnerOf(member)}) {
    for (Entry entry = applicants.begin[applicant]; entry < applicants.acceptable_end[applicant];
         ++entry) {
      Touch(Role::kProgram, market().ProgramOf(entry));
    }
  }
}

}  // namespace steadymatch
