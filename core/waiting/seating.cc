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
      has_closed_(published.admitted.size()),
      has_rules_(round.market().rules().RestrictSeats()) {}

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
}

void Seating::Withdraw(Agent applicant) {
  Settle(applicant);
  Unseat(applicant);
}

void Seating::Close(Agent program) {
  const Side& applicants = market().applicants();
  const Side& programs = market().programs();
  for (Entry entry = programs.begin[program]; entry < programs.end(program); ++entry) {
    const auto [applicant, mirror] = programs.links[entry];
    if (now_.matching[applicant] != mirror) continue;
    Unseat(applicant);
    Entry& wanted_end = now_.wanted_end[applicant];
    for (; wanted_end < applicants.acceptable_end[applicant]; ++wanted_end) {
      const auto [other, her_entry_there] = applicants.links[wanted_end];
      Touch(Role::kProgram, other);
      now_.first_waiting[other] = std::min(now_.first_waiting[other], her_entry_there);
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
  const Agent given_up = Unseat(applicant);
  Touch(Role::kProgram, program);
  ++now_.admitted[program];
  if (has_rules_) CountForRules(mirror, /*arrives=*/true);
  now_.matching[applicant] = mirror;
  now_.program[applicant] = program;
  now_.wanted_end[applicant] = WantedEnd(market().applicants(), applicant, mirror);
  return given_up;
}

void Seating::Undo() {
  for (const Agent applicant : touched_.applicants) {
    now_.matching[applicant] = published_.matching[applicant];
    now_.program[applicant] = published_.program[applicant];
    now_.wanted_end[applicant] = published_.wanted_end[applicant];
  }
  for (const Agent program : touched_.programs) {
    now_.first_waiting[program] = published_.first_waiting[program];
    now_.admitted[program] = published_.admitted[program];
    has_closed_[program] = false;
    if (!has_rules_) continue;
    if (!now_.cohorts.empty()) now_.cohorts[program] = published_.cohorts[program];
    const Agent cap = market().rules().of(program).shared_cap;
    if (cap != kNobody) now_.cap_load[cap] = published_.cap_load[cap];
  }
  for (const Role role : kRoles) {
    for (const Agent agent : touched_[role]) is_touched_[role][agent] = false;
    touched_[role].clear();
  }
}

void Seating::Touch(Role role, Agent agent) {
  if (is_touched_[role][agent]) return;
  is_touched_[role][agent] = true;
  touched_[role].push_back(agent);
}

Agent Seating::Unseat(Agent applicant) {
  Touch(Role::kApplicant, applicant);
  const Entry place = std::exchange(now_.matching[applicant], kUnplaced);
  const Agent program = std::exchange(now_.program[applicant], kNobody);
  if (program == kNobody) return kNobody;
  Touch(Role::kProgram, program);
  --now_.admitted[program];
  if (has_rules_) CountForRules(place, /*arrives=*/false);
  return program;
}

void Seating::CountForRules(Entry pair, bool arrives) {
  const auto [program, entry] = market().applicants().links[pair];
  const ProgramRules& rules = market().rules().of(program);
  if (rules.shared_cap != kNobody) now_.cap_load[rules.shared_cap] += arrives ? 1 : -1;
  if (!rules.has_reserves()) return;
  std::vector<Entry>& cohort = now_.cohorts[program];
  const auto position = std::ranges::lower_bound(cohort, entry);
  if (arrives) {
    cohort.insert(position, entry);
  } else {
    cohort.erase(position);
  }
}

}  // namespace steadymatch
