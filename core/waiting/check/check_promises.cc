#include "steadymatch/core/waiting/check/check_promises.h"

#include <optional>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/couples.h"
#include "steadymatch/core/waiting/check/round_result.h"
#include "steadymatch/core/waiting/check/rule_promises.h"

namespace steadymatch {
namespace {

absl::Status CheckApplicant(const RoundResult& result, Agent applicant) {
  const Market& market = result.market();
  const Entry kept = result.KeptPlace(applicant);
  const Entry place = result.FinalPlace(applicant);
  if (result.round().HasLeft(Role::kApplicant, applicant)) {
    if (place == kUnplaced) return absl::OkStatus();
    return result.Broken(Promise::kNoSeatWasted, applicant, "has left, but has a seat at",
                         market.ProgramOf(place));
  }
  if (place != kept && !result.TakesOffers(applicant)) {
    return result.Broken(Promise::kMoversGain, applicant, "is settled, but moves to or from",
                         market.ProgramOf(place == kUnplaced ? kept : place));
  }
  if (const int32_t couple = WholeCoupleOf(result.round(), applicant); couple != kNobody) {
    return CheckCouple(result, couple);
  }
  if (place == kept) return absl::OkStatus();
  if (place == kUnplaced) {
    return result.Broken(Promise::kNobodyLoses, applicant, "loses the place at",
                         market.ProgramOf(kept));
  }
  if (result.Prefers(applicant, place, kept)) return absl::OkStatus();
  return result.Broken(Promise::kMoversGain, applicant, "gains nothing by moving to",
                       market.ProgramOf(place));
}

absl::Status CheckProgram(const RoundResult& result, Agent program) {
  const Market& market = result.market();
  const ProgramRules& rules = market.rules().of(program);
  const std::span<const Entry> newcomers = result.newcomers(program);
  if (result.round().HasLeft(Role::kProgram, program) && result.room(program) < 0) {
    const Side& programs = market.programs();
    for (Entry entry = programs.begin[program]; entry < programs.end(program); ++entry) {
      if (result.FinalPlace(programs.links[entry].partner) != programs.links[entry].mirror)
        continue;
      return result.BrokenAt(Promise::kOnlyFreeSeats, entry,
                             "has a seat, though there are none any more, at");
    }
  }
  if (rules.has_reserves()) return CheckReserves(result, program);
  if (newcomers.empty() && result.room(program) <= 0) return absl::OkStatus();
  if (result.room(program) < 0) {
    return result.BrokenAt(Promise::kOnlyFreeSeats, newcomers.back(),
                           "is admitted without a free seat at");
  }
  if (rules.shared_cap != kNobody) return absl::OkStatus();

  if (const std::optional<Entry> first = result.FirstWaiting(program)) {
    if (result.room(program) > 0)
      return result.BrokenAt(Promise::kNoSeatWasted, *first, "waits for a free seat at");
    if (market.programs().rank[*first] < market.programs().rank[newcomers.back()]) {
      return result.BrokenAt(Promise::kNobodyPassed, *first, "is passed over at");
    }
  }
  return market.rules().Has(Rule::kCouples) ? CheckCouplesAt(result, program) : absl::OkStatus();
}

}  // namespace

absl::Status CheckWaitingListPromises(const Round& round, const Publication& published,
                                      std::span<const SeatChange> changes) {
  const RoundResult result(round, published, changes);
  for (const Agent leaver : round.departures().applicants)
    RETURN_IF_ERROR(CheckApplicant(result, leaver));
  for (const SeatChange& change : changes)
    RETURN_IF_ERROR(CheckApplicant(result, change.applicant));
  for (const Agent program : result.ProgramsToCheck())
    RETURN_IF_ERROR(CheckProgram(result, program));
  return round.market().rules().Has(Rule::kSharedCaps) ? CheckSharedCaps(result) : absl::OkStatus();
}

}  // namespace steadymatch
