#include "steadymatch/core/round/audit.h"

#include <algorithm>
#include <optional>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/round/couples.h"
#include "steadymatch/core/round/publication.h"

namespace steadymatch {
namespace {

template <typename Rank>
ProgramAnswer AnswerWhenFull(Rank hers, Rank cutoff) {
  if (hers < cutoff) return ProgramAnswer::kAdmits;
  return hers == cutoff ? ProgramAnswer::kTied : ProgramAnswer::kOutranked;
}

}  // namespace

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
    cohort.second_worst_entry =
        std::max(cohort.second_worst_entry, std::min(cohort.worst_entry, mirror));
    cohort.worst_entry = std::max(cohort.worst_entry, mirror);
  }
  if (market.rules().Has(Rule::kReserves)) {
    reserve_seats_.emplace(round, matching, Seated::kAsChosen);
    for (Agent program = 0; program < std::ssize(cohorts_) && !held_seats_; ++program) {
      if (extra_seats(program) > 0 && empty_seats(program) > 0) {
        held_seats_.emplace(round, matching, Seated::kInFewestSeats);
      }
    }
  }
  for (const SharedCap& cap : market.rules().shared_caps) {
    Cohort& all = cap_cohorts_.emplace_back();
    for (const Agent program : cap.programs) {
      const Cohort& cohort = cohorts_[program];
      if (cohort.size == 0) continue;
      all.size += cohort.size;
      all.worst_rank = std::max(all.worst_rank, cohort.worst_rank);
      all.worst_entry = std::max(all.worst_entry, market.cap_position(cohort.worst_entry));
    }
  }
}

int32_t Audit::spare_seats(Agent program) const {
  const std::vector<Reserve>& reserves = round_.market().rules().of(program).reserves;
  int32_t spare = empty_seats(program);
  for (Block block = 0; block < std::ssize(reserves); ++block) {
    if (reserves[block].exclusive) spare -= held_seats().block(program, block).free_seats();
  }
  return spare;
}

const Reserve* Audit::ReserveOf(Agent applicant) const {
  if (!reserve_seats_ || matching_[applicant] == kUnplaced) return nullptr;
  const Market& market = round_.market();
  const auto [program, mirror] = market.applicants().links[matching_[applicant]];
  const Block block = held_seats().BlockOf(applicant);
  if (!IsMember(market.claims(mirror), block)) return nullptr;
  return &market.rules().of(program).reserves[block];
}

bool Audit::OverloadsACap() const {
  for (Agent cap = 0; cap < std::ssize(cap_cohorts_); ++cap) {
    if (cap_room(cap) < 0) return true;
  }
  return false;
}

std::vector<std::string> Audit::FindExcesses(const SeatsByProgram& allowed) const {
  std::vector<std::string> excesses;
  for (const auto& [program, extra] : FindExtraSeats()) {
    const int32_t allowance = SeatsAt(allowed, program);
    if (-room(program) <= allowance) continue;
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
  for (Agent program = 0; program < std::ssize(cohorts_); ++program) {
    if (const int32_t extra = judged_extra_seats(program); extra > 0) {
      departures.capacities[program] = round_.capacity(Role::kProgram, program) + extra;
    }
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
  const int32_t rank = market.programs().rank[mirror];
  if (HasReserves(program)) return AnswerOfBlocks(program, mirror);
  if (CapAnswers(entry)) {
    const Agent cap = market.rules().of(program).shared_cap;
    return cap_load(cap) == 0 ? ProgramAnswer::kNoSeats
                              : AnswerWhenFull(rank, cap_cutoff_rank(cap));
  }
  if (empty_seats(program) > 0) return ProgramAnswer::kAdmits;
  if (admitted(program) == 0) return ProgramAnswer::kNoSeats;
  return AnswerWhenFull(rank, cutoff_rank(program));
}

// The best answer of any block. They are declared from the best to the worst.
ProgramAnswer Audit::AnswerOfBlocks(Agent program, Entry mirror) const {
  const Market& market = round_.market();
  const Claims claims = market.claims(mirror);
  ProgramAnswer best = ProgramAnswer::kNoSeats;
  ForEachBlockOpenTo(claims, market.rules().of(program), [&](Block block) {
    const FilledBlock& filled = reserve_seats_->block(program, block);
    if (filled.free_seats() > 0) best = ProgramAnswer::kAdmits;
    if (filled.seats == 0) return;
    const BlockRank hers = {TierIn(block, claims), market.programs().rank[mirror]};
    best = std::min(best, AnswerWhenFull(hers, filled.last_rank));
  });
  return best;
}

bool Audit::Blocks(Entry entry) const {
  const Market& market = round_.market();
  const Agent applicant = market.ApplicantOf(entry);
  return entry < WantedEnd(market.applicants(), applicant, matching_[applicant]) &&
         AnswerTo(entry) == ProgramAnswer::kAdmits;
}

bool Audit::CapAnswers(Entry entry) const {
  if (cap_cohorts_.empty()) return false;
  const Market& market = round_.market();
  const auto cap_of = [&](Entry pair) {
    return market.rules().of(market.ProgramOf(pair)).shared_cap;
  };
  const Agent cap = cap_of(entry);
  if (cap == kNobody || cap_room(cap) > 0 || empty_seats(market.ProgramOf(entry)) == 0)
    return false;
  const Entry own = matching_[market.ApplicantOf(entry)];
  return own == kUnplaced || cap_of(own) != cap;
}

Instabilities Audit::FindInstabilities() const {
  const Side& applicants = round_.market().applicants();
  Instabilities found = {.overloads_a_cap = OverloadsACap()};
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (round_.capacity(Role::kApplicant, applicant) == 0) continue;
    if (WholeCoupleOf(round_, applicant) != kNobody) continue;
    const Entry own = matching_[applicant];
    const Entry acceptable_end = applicants.acceptable_end[applicant];
    if (own >= acceptable_end) found.unacceptable_pairs.push_back(own);
    for (Entry entry = applicants.begin[applicant]; entry < acceptable_end; ++entry) {
      const bool she_gains = own == kUnplaced || applicants.rank[entry] < applicants.rank[own];
      if (!she_gains) break;
      if (AnswerTo(entry) == ProgramAnswer::kAdmits) found.blocking_pairs.push_back(entry);
    }
  }
  AddInstabilitiesOfCouples(/*tie_break_decides=*/false, found);
  return found;
}

void Audit::AddInstabilitiesOfCouples(bool tie_break_decides, Instabilities& found) const {
  const Market& market = round_.market();
  const std::vector<Couple>& couples = market.rules().couples;
  for (int32_t couple = 0; couple < std::ssize(couples); ++couple) {
    if (WholeCoupleOf(round_, couples[couple].members[0]) == kNobody) continue;
    const std::span<const Places> list = market.ListOfCouple(couple);
    const Places own = PlacesIn(matching_, couples[couple]);
    const int32_t own_position = PositionOf(market, couple, own);
    const bool is_acceptable = own_position < std::ssize(list) && IsAcceptable(market, couple, own);
    for (const Entry place : own) {
      if (place != kUnplaced && !is_acceptable) found.unacceptable_pairs.push_back(place);
    }
    for (int32_t position = 0; position < own_position; ++position) {
      if (IsAcceptable(market, couple, list[position]) &&
          AdmitsCouple(couple, list[position], tie_break_decides)) {
        found.blocking_couples.push_back({couple, position});
      }
    }
  }
  std::ranges::sort(found.unacceptable_pairs);
}

bool Audit::AdmitsCouple(int32_t couple, const Places& places, bool tie_break_decides) const {
  const Market& market = round_.market();
  const Places own = PlacesIn(matching_, market.rules().couples[couple]);
  for (const Member member : kMembers) {
    const Entry place = places[member];
    if (place == kUnplaced || place == own[member]) continue;
    const bool admits =
        tie_break_decides ? AdmitsUnderTieBreak(place) : AnswerTo(place) == ProgramAnswer::kAdmits;
    if (!admits) return false;
  }
  return !AreAtOneProgram(market, places) || AdmitsBothAtOneProgram(places, tie_break_decides);
}

// It does if it likes the worse of the two better than all who would have to go: two at most.
bool Audit::AdmitsBothAtOneProgram(const Places& places, bool tie_break_decides) const {
  const Market& market = round_.market();
  const Side& programs = market.programs();
  const Agent program = market.ProgramOf(places[0]);
  const Entry worse = std::max(market.applicants().links[places[0]].mirror,
                               market.applicants().links[places[1]].mirror);
  const auto is_new = [&](Entry place) { return matching_[market.ApplicantOf(place)] != place; };
  const int64_t must_go = std::ranges::count_if(places, is_new) - empty_seats(program);
  if (must_go <= 0) return true;
  const Cohort& cohort = cohorts_[program];
  const Entry best_to_go = must_go == 1 ? cohort.worst_entry : cohort.second_worst_entry;
  if (best_to_go <= worse) return false;
  return tie_break_decides || best_to_go >= programs.acceptable_end[program] ||
         programs.rank[best_to_go] > programs.rank[worse];
}

// Under the tie-break, "prefers" is "has a lower entry" on both sides.
bool Audit::AdmitsUnderTieBreak(Entry entry) const {
  const Market& market = round_.market();
  const Link link = market.applicants().links[entry];
  const Agent program = link.partner;
  if (HasReserves(program)) {
    const Claims claims = market.claims(link.mirror);
    bool admits = false;
    ForEachBlockOpenTo(claims, market.rules().of(program), [&](Block block) {
      const FilledBlock& filled = reserve_seats_->block(program, block);
      const BlockRank hers = {TierIn(block, claims), link.mirror};
      if (filled.free_seats() > 0 || hers < filled.last_entry) admits = true;
    });
    return admits;
  }
  if (CapAnswers(entry)) {
    const Agent cap = market.rules().of(program).shared_cap;
    return market.cap_position(link.mirror) < cap_cohorts_[cap].worst_entry;
  }
  return empty_seats(program) > 0 || link.mirror < cohorts_[program].worst_entry;
}

bool Audit::IsStableUnderTieBreak() const {
  if (OverloadsACap()) return false;
  const Side& applicants = round_.market().applicants();
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (round_.capacity(Role::kApplicant, applicant) == 0) continue;
    if (WholeCoupleOf(round_, applicant) != kNobody) continue;
    const Entry own = matching_[applicant];
    const Entry acceptable_end = applicants.acceptable_end[applicant];
    if (own >= acceptable_end) return false;
    const Entry preferred_end = own == kUnplaced ? acceptable_end : own;
    for (Entry entry = applicants.begin[applicant]; entry < preferred_end; ++entry) {
      if (AdmitsUnderTieBreak(entry)) return false;
    }
  }
  Instabilities of_couples;
  AddInstabilitiesOfCouples(/*tie_break_decides=*/true, of_couples);
  return of_couples.stable();
}

bool IsFeasibleAndStableUnderTieBreak(const Round& round, const Matching& matching) {
  const Audit audit(round, matching);
  return audit.IsFeasible() && audit.IsStableUnderTieBreak();
}

}  // namespace steadymatch
