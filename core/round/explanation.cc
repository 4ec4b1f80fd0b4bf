#include "steadymatch/core/round/explanation.h"

#include <algorithm>
#include <limits>

#include "steadymatch/core/round/couples.h"

namespace steadymatch {
namespace {

MissReason ReasonFor(ProgramAnswer answer, bool she_would_gain) {
  switch (answer) {
    case ProgramAnswer::kNoSeats:
      return MissReason::kNoSeats;
    case ProgramAnswer::kOutranked:
      return MissReason::kOutranked;
    case ProgramAnswer::kTied:
      return MissReason::kLostTie;
    case ProgramAnswer::kAdmits:
      break;
  }
  return she_would_gain ? MissReason::kBlockingPair : MissReason::kEquallyLiked;
}

MissReason ReasonAt(const Audit& audit, Entry entry, bool she_would_gain) {
  const Agent program = audit.round().market().ProgramOf(entry);
  const ProgramAnswer answer = audit.AnswerTo(entry);
  if (answer != ProgramAnswer::kAdmits && audit.CapAnswers(entry))
    return MissReason::kSharedCapFull;
  if (answer == ProgramAnswer::kNoSeats && audit.seats(program) > 0)
    return MissReason::kSeatsReserved;
  return ReasonFor(answer, she_would_gain);
}

int32_t GuaranteesUsedAt(const Audit& audit, Agent program) {
  const Market& market = audit.round().market();
  if (market.rules().of(program).guarantee_count == 0) return 0;
  const Side& programs = market.programs();
  int32_t used = 0;
  for (Entry entry = programs.begin[program]; entry < programs.end(program); ++entry) {
    const auto [applicant, hers] = programs.links[entry];
    if (audit.matching()[applicant] == hers &&
        market.rules().GuaranteedProgramOf(applicant) == program) {
      ++used;
    }
  }
  return used;
}

std::vector<BlockCutoff> BlockCutoffsAt(const Audit& audit, Agent program, Agent applicant) {
  const Rules& rules = audit.round().market().rules();
  const std::vector<Reserve>& reserves = rules.of(program).reserves;
  if (reserves.empty() || audit.seats(program) == 0) return {};
  Claims claims = rules.GuaranteedProgramOf(applicant) == program ? kGuaranteed : 0;
  for (Block block = 0; block < std::ssize(reserves); ++block) {
    if (std::ranges::count(rules.GroupsOf(applicant), reserves[block].group) > 0)
      claims |= ClaimTo(block);
  }
  std::vector<BlockCutoff> cutoffs;
  const auto add = [&](Block block, const Reserve* reserve) {
    const FilledBlock& filled = audit.reserve_seats().block(program, block);
    if (filled.seats == 0) return;
    const bool may_sit = reserve == nullptr || !reserve->exclusive || IsMember(claims, block);
    const bool has_claim =
        filled.free_seats() > 0 || TierIn(block, claims) <= filled.last_rank.tier;
    cutoffs.push_back({reserve, filled, may_sit && has_claim, IsMember(claims, block)});
  };
  add(kOpenBlock, nullptr);
  for (Block block = 0; block < std::ssize(reserves); ++block) add(block, &reserves[block]);
  return cutoffs;
}

MissedProgram MissAt(const Audit& audit, Agent applicant, Agent program, int32_t choice,
                     int32_t rank, MissReason reason) {
  const Round& round = audit.round();
  if (reason == MissReason::kNoSeats && round.IsClosed(program))
    reason = MissReason::kProgramClosed;
  if (round.HasLeft(Role::kProgram, program)) reason = MissReason::kProgramLeft;
  const bool may_be_tied = reason == MissReason::kLostTie || reason == MissReason::kSharedCapFull;
  return {program,
          choice,
          reason,
          rank,
          audit.cutoff_rank(program),
          round.capacity(Role::kProgram, program),
          audit.extra_seats(program),
          GuaranteesUsedAt(audit, program),
          BlockCutoffsAt(audit, program, applicant),
          may_be_tied && audit.AdmitsUnderTieBreak(*round.market().FindPair(applicant, program))};
}

// What the program says to her alone: MissReason::kBlockingPair if it would have her.
MissedProgram MissOfMember(const Audit& audit, Agent applicant, Agent program, Entry entry,
                           int32_t choice) {
  const Market& market = audit.round().market();
  if (entry == kNotReturned)
    return MissAt(audit, applicant, program, choice, 0, MissReason::kNotListed);
  MissReason reason = MissReason::kBlockingPair;
  if (entry >= market.applicants().acceptable_end[applicant]) {
    reason = MissReason::kUnacceptable;
  } else if (entry != audit.matching()[applicant]) {
    reason = ReasonAt(audit, entry, /*she_would_gain=*/true);
  }
  const int32_t rank = market.programs().rank[market.applicants().links[entry].mirror];
  return MissAt(audit, applicant, program, choice, rank, reason);
}

// For a member whom the program would have.
MissReason ReasonOfPair(const Audit& audit, int32_t couple, const MissedPair& missed) {
  const Market& market = audit.round().market();
  const Places& places = market.ListOfCouple(couple)[missed.position];
  for (const std::optional<MissedProgram>& place : missed.places) {
    if (place && place->reason != MissReason::kBlockingPair) return MissReason::kPartnerRefused;
  }
  if (!audit.AdmitsCouple(couple, places)) return MissReason::kNoRoomForBoth;
  for (const Member member : kMembers) {
    const Agent applicant = market.rules().couples[couple].members[member];
    if (places[member] != audit.matching()[applicant] && audit.round().IsSettled(applicant)) {
      return MissReason::kSettled;
    }
  }
  return MissReason::kBlockingPair;
}

}  // namespace

std::vector<MissedPair> ExplainMissedPairs(const Audit& audit, int32_t couple) {
  const Market& market = audit.round().market();
  const Couple& both = market.rules().couples[couple];
  const int32_t own = PositionOf(market, couple, PlacesIn(audit.matching(), both));
  std::vector<MissedPair> pairs;
  for (int32_t position = 0; position < own; ++position) {
    MissedPair& missed = pairs.emplace_back(MissedPair{position});
    for (const Member member : kMembers) {
      const Agent program = both.pairs[position][member];
      if (program == kNobody) continue;
      missed.places[member] =
          MissOfMember(audit, both.members[member], program,
                       market.ListOfCouple(couple)[position][member], position + 1);
    }
    const MissReason reason = ReasonOfPair(audit, couple, missed);
    for (std::optional<MissedProgram>& place : missed.places) {
      if (place && place->reason == MissReason::kBlockingPair) place->reason = reason;
    }
  }
  return pairs;
}

std::vector<MissedProgram> ExplainMisses(const Audit& audit, Agent applicant) {
  const Round& round = audit.round();
  const Market& market = round.market();
  const Side& applicants = market.applicants();
  const Entry own = audit.matching()[applicant];
  const int32_t own_choice =
      own == kUnplaced ? std::numeric_limits<int32_t>::max() : applicants.rank[own];

  std::vector<MissedProgram> missed;
  const auto add = [&](Agent program, int32_t choice, int32_t rank, MissReason reason) {
    if (choice > own_choice) return;
    if (reason == MissReason::kBlockingPair && round.IsSettled(applicant)) {
      reason = MissReason::kSettled;
    }
    missed.push_back(MissAt(audit, applicant, program, choice, rank, reason));
  };

  for (Entry entry = applicants.begin[applicant]; entry < applicants.end(applicant); ++entry) {
    if (entry == own) continue;
    const auto [program, mirror] = applicants.links[entry];
    const int32_t choice = applicants.rank[entry];
    const bool acceptable = entry < applicants.acceptable_end[applicant];
    add(program, choice, market.programs().rank[mirror],
        acceptable ? ReasonAt(audit, entry, choice < own_choice) : MissReason::kUnacceptable);
  }
  for (const OneSidedEntry& entry : market.OneSidedEntriesOf(applicant)) {
    add(entry.program, entry.rank, /*rank=*/0, MissReason::kNotListed);
  }
  std::ranges::stable_sort(missed, {}, &MissedProgram::choice);
  return missed;
}

}  // namespace steadymatch
