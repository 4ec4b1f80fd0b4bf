#include "steadymatch/core/round/audit.h"

#include <algorithm>
#include <optional>

#include "absl/strings/str_cat.h"

namespace steadymatch {

absl::StatusOr<Entry> FindFeasiblePair(const Round& round, Agent applicant, Agent program) {
  const Market& market = round.market();
  const BySide<Agent> pair = {applicant, program};
  const auto describe = [&](Role role) { return market.ids(role).Describe(pair[role]); };
  for (const Role role : kRoles) {
    if (round.HasLeft(role, pair[role])) {
      return absl::InvalidArgumentError(describe(role) + " is assigned but has left");
    }
  }
  if (const std::optional<Entry> entry = market.FindPair(applicant, program)) return *entry;
  return absl::InvalidArgumentError(absl::StrCat(describe(Role::kApplicant), " and ",
                                                 describe(Role::kProgram),
                                                 " do not both list each other"));
}

Audit::Audit(const Round& round, const Matching& matching)
    : round_(round), matching_(matching), cohorts_(round.market().programs().size()) {
  const Market& market = round.market();
  for (const Entry entry : matching) {
    if (entry == kUnplaced) continue;
    const auto [program, mirror] = market.applicants().links[entry];
    Cohort& cohort = cohorts_[program];
    ++cohort.size;
    cohort.worst_rank = std::max(cohort.worst_rank, market.programs().rank[mirror]);
    cohort.worst_entry = std::max(cohort.worst_entry, mirror);
  }
}

std::vector<std::string> Audit::FindExcesses(const SeatsByProgram& allowed) const {
  std::vector<std::string> excesses;
  for (const auto& [program, extra] : FindExtraSeats()) {
    const int32_t allowance = allowed.contains(program) ? allowed.at(program) : 0;
    if (extra <= allowance) continue;
    excesses.push_back(absl::StrCat(
        round_.market().program_ids().Describe(program), " is assigned ", admitted(program),
        " applicants, but its capacity is ", round_.capacity(Role::kProgram, program),
        allowance > 0 ? absl::StrCat(" and its extra_seats are ", allowance)
                      : "; if that is meant, give its extra_seats, in a table as a row with the "
                        "status overfull"));
  }
  return excesses;
}

SeatsByProgram Audit::FindExtraSeats() const {
  SeatsByProgram extra;
  for (Agent program = 0; program < std::ssize(cohorts_); ++program) {
    if (extra_seats(program) > 0) extra[program] = extra_seats(program);
  }
  return extra;
}

Departures Audit::WithExtraSeatsAsCapacity() const {
  Departures departures = round_.departures();
  for (const auto& [program, extra] : FindExtraSeats()) {
    departures.capacities[program] = admitted(program);
  }
  return departures;
}

bool Audit::HasOnlyFeasiblePairs() const {
  for (Agent applicant = 0; applicant < std::ssize(matching_); ++applicant) {
    const Entry entry = matching_[applicant];
    if (entry == kUnplaced) continue;
    const auto feasible = FindFeasiblePair(round_, applicant, round_.market().ProgramOf(entry));
    if (!feasible.ok() || *feasible != entry) return false;
  }
  return true;
}

ProgramAnswer Audit::AnswerTo(Entry entry) const {
  const Market& market = round_.market();
  const auto [program, mirror] = market.applicants().links[entry];
  if (empty_seats(program) > 0) return ProgramAnswer::kAdmits;
  if (admitted(program) == 0) return ProgramAnswer::kNoSeats;
  const int32_t rank = market.programs().rank[mirror];
  if (rank < cutoff_rank(program)) return ProgramAnswer::kAdmits;
  return rank == cutoff_rank(program) ? ProgramAnswer::kTied : ProgramAnswer::kOutranked;
}

Instabilities Audit::FindInstabilities() const {
  const Side& applicants = round_.market().applicants();
  Instabilities found;
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (round_.capacity(Role::kApplicant, applicant) == 0) continue;
    const Entry own = matching_[applicant];
    const Entry acceptable_end = applicants.acceptable_end[applicant];
    if (own >= acceptable_end) found.unacceptable_pairs.push_back(own);
    for (Entry entry = applicants.begin[applicant]; entry < acceptable_end; ++entry) {
      const bool she_gains = own == kUnplaced || applicants.rank[entry] < applicants.rank[own];
      if (!she_gains) break;
      if (AnswerTo(entry) == ProgramAnswer::kAdmits) found.blocking_pairs.push_back(entry);
    }
  }
  return found;
}

// Under the tie-break, "prefers" is "has a lower entry" on both sides.
bool Audit::IsStableUnderTieBreak() const {
  const Side& applicants = round_.market().applicants();
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (round_.capacity(Role::kApplicant, applicant) == 0) continue;
    const Entry own = matching_[applicant];
    const Entry acceptable_end = applicants.acceptable_end[applicant];
    if (own >= acceptable_end) return false;
    const Entry preferred_end = own == kUnplaced ? acceptable_end : own;
    for (Entry entry = applicants.begin[applicant]; entry < preferred_end; ++entry) {
      const auto [program, mirror] = applicants.links[entry];
      if (empty_seats(program) > 0 || mirror < cohorts_[program].worst_entry) return false;
    }
  }
  return true;
}

bool IsFeasibleAndStableUnderTieBreak(const Round& round, const Matching& matching) {
  const Audit audit(round, matching);
  return audit.IsFeasible() && audit.IsStableUnderTieBreak();
}

}  // namespace steadymatch
