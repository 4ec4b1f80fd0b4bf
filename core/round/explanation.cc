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
    if (round.HasLeft(Role::kProgram, program)) reason = MissReason::kProgramLeft;
    if (reason == MissReason::kBlockingPair && round.IsSettled(applicant)) {
      reason = MissReason::kSettled;
    }
    missed.push_back({program, choice, reason, rank, audit.cutoff_rank(program),
                      round.capacity(Role::kProgram, program), audit.extra_seats(program)});
  };

  for (Entry entry = applicants.begin[applicant]; entry < applicants.end(applicant); ++entry) {
    if (entry == own) continue;
    const auto [program, mirror] = applicants.links[entry];
    const int32_t choice = applicants.rank[entry];
    const bool acceptable = entry < applicants.acceptable_end[applicant];
    add(program, choice, market.programs().rank[mirror],
        acceptable ? ReasonFor(audit.AnswerTo(entry), choice < own_choice)
                   : MissReason::kUnacceptable);
  }
  for (const OneSidedEntry& entry : market.OneSidedEntriesOf(applicant)) {
    add(entry.program, entry.rank, /*rank=*/0, MissReason::kNotListed);
  }
  std::ranges::stable_sort(missed, {}, &MissedProgram::choice);
  return missed;
}

}  // namespace steadymatch
