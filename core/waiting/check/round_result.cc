#include "steadymatch/core/waiting/check/round_result.h"

#include <algorithm>
#include <string>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/round/couples.h"

namespace steadymatch {

RoundResult::RoundResult(const Round& round, const Publication& published,
                         std::span<const SeatChange> changes)
    : round_(round), published_(published), changes_(changes) {
  changed_places_.reserve(changes.size());
  changed_programs_.reserve(std::min<size_t>(changes.size(), market().programs().size()));
  for (const SeatChange& change : changes) changed_places_[change.applicant] = change.to;
  const std::vector<Link>& links = market().applicants().links;
  for (const auto& [applicant, place] : changed_places_) {
    const Entry before = published.matching[applicant];
    if (place == before) continue;
    if (before != kUnplaced)
      changed_programs_[links[before].partner].gone.push_back(links[before].mirror);
    if (place != kUnplaced)
      changed_programs_[links[place].partner].newcomers.push_back(links[place].mirror);
    if (before != KeptPlace(applicant)) MayBeginToWait(applicant);
  }
  for (const Agent leaver : round.departures().applicants) {
    if (published.IsInCouple(leaver)) MayBeginToWait(market().rules().PartnerOf(leaver));
  }
  for (auto& [program, changed] : changed_programs_) {
    std::ranges::sort(changed.newcomers);
    std::ranges::sort(changed.gone);
  }
}

std::vector<Agent> RoundResult::ProgramsToCheck() const {
  std::vector<Agent> programs = round_.departures().programs;
  for (const auto& [program, changed] : changed_programs_) programs.push_back(program);
  const bool has_couples = !market().rules().couples.empty();
  const std::vector<int32_t>& capacities = round_.program_capacities();
  const std::vector<Entry>& ends = market().programs().acceptable_end;
  for (Agent program = 0; program < std::ssize(capacities); ++program) {
    if (published_.admitted[program] >= capacities[program]) continue;
    if (has_couples || published_.first_waiting[program] < ends[program])
      programs.push_back(program);
  }
  std::ranges::sort(programs);
  programs.erase(std::unique(programs.begin(), programs.end()), programs.end());
  return programs;
}

int32_t RoundResult::room(Agent program) const {
  const ProgramChanges& changed = ChangesAt(program);
  return round_.capacity(Role::kProgram, program) - published_.admitted[program] +
         static_cast<int32_t>(std::ssize(changed.gone) - std::ssize(changed.newcomers));
}

Entry RoundResult::KeptPlace(Agent applicant) const {
  const Entry place = published_.matching[applicant];
  return place == kUnplaced || round_.HasLeft(Role::kProgram, market().ProgramOf(place)) ? kUnplaced
                                                                                         : place;
}

Entry RoundResult::FinalPlace(Agent applicant) const {
  const auto changed = changed_places_.find(applicant);
  return changed == changed_places_.end() ? published_.matching[applicant] : changed->second;
}

bool RoundResult::TakesOffers(Agent applicant) const {
  return round_.capacity(Role::kApplicant, applicant) > 0 &&
         (!round_.IsSettled(applicant) || KeptPlace(applicant) != published_.matching[applicant]);
}

bool RoundResult::Prefers(Agent applicant, Entry pair, Entry place) const {
  const Side& applicants = market().applicants();
  return pair >= applicants.begin[applicant] && pair < applicants.acceptable_end[applicant] &&
         (place == kUnplaced || applicants.rank[pair] < applicants.rank[place]);
}

bool RoundResult::WaitsAsSingle(Entry entry) const {
  const auto [applicant, pair] = market().programs().links[entry];
  return Prefers(applicant, pair, FinalPlace(applicant)) && TakesOffers(applicant) &&
         WholeCoupleOf(round_, applicant) == kNobody;
}

std::optional<Entry> RoundResult::FirstWaiting(Agent program) const {
  return NextWaiting(
      program,
      std::min(published_.first_waiting[program], ChangesAt(program).first_new_waiting) - 1);
}

std::optional<Entry> RoundResult::NextWaiting(Agent program, Entry entry) const {
  const Entry first_new_waiting = ChangesAt(program).first_new_waiting;
  while (++entry < market().programs().acceptable_end[program]) {
    // Most did not wait to begin with, which is quick to see.
    const bool may_wait =
        entry >= first_new_waiting || published_.Waits(market().programs().links[entry]);
    if (may_wait && WaitsAsSingle(entry)) return entry;
  }
  return std::nullopt;
}

absl::Status RoundResult::Broken(Promise promise, Agent applicant, std::string_view what,
                                 Agent program) const {
  return absl::InternalError(absl::StrCat(
      "the waiting list would break its promise ", static_cast<int>(promise), ": ",
      market().applicant_ids().Describe(applicant), " ", std::string(what), " ",
      market().program_ids().Describe(program),
      ". This is a fault of steadymatch, and nothing has been changed; please report it"));
}

absl::Status RoundResult::BrokenAt(Promise promise, Entry entry, std::string_view what) const {
  const auto [applicant, pair] = market().programs().links[entry];
  return Broken(promise, applicant, what, market().ProgramOf(pair));
}

const RoundResult::ProgramChanges& RoundResult::ChangesAt(Agent program) const {
  const auto changed = changed_programs_.find(program);
  return changed == changed_programs_.end() ? unchanged_ : changed->second;
}

void RoundResult::MayBeginToWait(Agent applicant) {
  const Side& applicants = market().applicants();
  for (Entry pair = applicants.begin[applicant]; pair < applicants.acceptable_end[applicant];
       ++pair) {
    const auto [program, entry] = applicants.links[pair];
    if (!WaitsAsSingle(entry)) continue;
    Entry& first = changed_programs_[program].first_new_waiting;
    first = std::min(first, entry);
  }
}

}  // namespace steadymatch
