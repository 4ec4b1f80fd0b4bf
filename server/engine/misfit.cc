#include "steadymatch/server/engine/misfit.h"

#include <cstdint>
#include <optional>

#include "steadymatch/core/round/couples.h"
#include "steadymatch/core/round/publication.h"

namespace steadymatch::server {
namespace {

// Under another lottery, at least half of those who wait level with a cut-off can be expected to
// win that tie. Under the right one, none of them does who has waited there from the start.
bool ManyWaitersWouldWinTheirTie(const Audit& audit) {
  constexpr int64_t kLeastWinners = 3;
  constexpr double kLeastShare = 1.0 / 3;
  const Round& round = audit.round();
  const Side& applicants = round.market().applicants();
  int64_t tied = 0;
  int64_t winners = 0;
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (round.HasLeft(Role::kApplicant, applicant) || round.IsSettled(applicant) ||
        WholeCoupleOf(round, applicant) != kNobody) {
      continue;
    }
    const Entry end = WantedEnd(applicants, applicant, audit.matching()[applicant]);
    for (Entry entry = applicants.begin[applicant]; entry < end; ++entry) {
      if (audit.AnswerTo(entry) != ProgramAnswer::kTied) continue;
      ++tied;
      if (audit.AdmitsUnderTieBreak(entry)) ++winners;
    }
  }
  return winners >= kLeastWinners &&
         static_cast<double>(winners) >= kLeastShare * static_cast<double>(tied);
}

}  // namespace

Misfit FindMisfit(const Audit& audit, bool is_first_round) {
  const Market& market = audit.round().market();
  if (!market.HasTies()) return Misfit::kNone;
  if (!is_first_round)
    return ManyWaitersWouldWinTheirTie(audit) ? Misfit::kLaterTieBreak : Misfit::kNone;
  // Couples may leave no stable matching, and the best that was found is then the right one.
  const std::optional<Match>& with_couples = market.settlement().match;
  if (with_couples && with_couples->matching == audit.matching()) return Misfit::kNone;
  if (audit.FindInstabilities().stable() || ManyWaitersWouldWinTheirTie(audit))
    return Misfit::kTieBreak;
  return with_couples ? Misfit::kNone : Misfit::kRankings;
}

Reliance RelianceOf(RepairPolicy policy) {
  if (RestoresStability(policy)) return Reliance::kStability;
  return policy == RepairPolicy::kWaitingList ? Reliance::kWaitingLists : Reliance::kNothing;
}

void WarnOfMisfit(const LoadedMatching& matching, Reliance reliance, Warnings& warnings,
                  WaitingOrder order) {
  const auto warn = [&](const char* message) {
    AddWarning(v1::WARNING_KIND_PUBLISHED_NOT_STABLE, message, warnings);
  };
  if (reliance == Reliance::kStability && !matching.stable_under_tie_break) {
    warn(
        "The published matching is not stable in this market with its ties broken as they are, so "
        "a stable repair moves people whom no departure affects. If it came from a waiting list, "
        "keep to that policy. If it was solved as stable, check that the market and its tie-break "
        "options, such as the lottery seed and most_placed, are the same as then.");
  } else if (matching.misfit == Misfit::kTieBreak && reliance >= Reliance::kSameOptions) {
    warn(
        "The published matching does not follow this market's tie-break, by which the waiting "
        "lists go. Unless the market was amended since, check that the lottery seed, the merit "
        "column and all other options are those that it was made with.");
  } else if (matching.misfit == Misfit::kLaterTieBreak && reliance >= Reliance::kWaitingLists &&
             order == WaitingOrder::kLottery) {
    warn(
        "The published matching does not follow this market's tie-break: many who wait would win "
        "the tie against someone who has a place. Unless they arrived late or lost their program, "
        "check that the lottery seed, the waiting order and all other options are those of the "
        "earlier rounds.");
  } else if (matching.misfit == Misfit::kRankings && reliance >= Reliance::kWaitingLists) {
    warn(
        "The published matching does not follow this market's rankings, by which the waiting "
        "lists go. If it was solved as stable and the market was not amended since, check that the "
        "merit column and all other options are those that it was made with.");
  }
}

}  // namespace steadymatch::server
