#include "steadymatch/core/round/explanation.h"

#include <algorithm>
#include <limits>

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

}  // namespace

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
    if (reason == MissReason::kNoSeats && round.IsClosed(program)) {
      reason = MissReason::kProgramClosed;
    }
    if (round.HasLeft(Role::kProgram, program)) reason = MissReason::kProgramLeft;
    if (reason == MissReason::kBlockingPair && round.IsSettled(applicant)) {
      reason = MissReason::kSettled;
    }
    missed.push_back({program, choice, reason, rank, audit.cutoff_rank(program),
                      round.capacity(Role::kProgram, program), audit.extra_seats(program),
                      GuaranteesUsedAt(audit, program), BlockCutoffsAt(audit, program, applicant)});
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
