// Explain.

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/explanation.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/repair_options.h"
#include "steadymatch/server/engine/write_results.h"

namespace steadymatch::server {
namespace {

std::pair<v1::MissReason, std::string> WriteReason(const MissedProgram& missed) {
  const std::string seats =
      missed.capacity == 1 ? "its seat" : absl::StrCat("its ", missed.capacity, " seats");
  std::string filled = absl::StrCat("It filled ", seats);
  if (missed.extra_seats > 0) absl::StrAppend(&filled, " and ", missed.extra_seats, " more");
  if (missed.capacity == 0) filled = "It has no seats now, and keeps only those whom it admitted";
  switch (missed.reason) {
    case MissReason::kNotListed:
      return {v1::MISS_REASON_NOT_LISTED, "It does not list this applicant."};
    case MissReason::kUnacceptable:
      return {v1::MISS_REASON_UNACCEPTABLE,
              "For one of the two, this pair costs more than staying unmatched."};
    case MissReason::kProgramLeft:
      return {v1::MISS_REASON_PROGRAM_LEFT, "It has left."};
    case MissReason::kNoSeats:
      return {v1::MISS_REASON_NO_SEATS, "It has no seats."};
    case MissReason::kOutranked:
      return {v1::MISS_REASON_OUTRANKED,
              absl::StrCat(filled, " from higher up its list: the cut-off was rank ",
                           missed.cutoff_rank, ", and this applicant has rank ", missed.rank, ".")};
    case MissReason::kLostTie:
      return {v1::MISS_REASON_LOST_TIE,
              absl::StrCat(filled, ". This applicant is tied at the cut-off, rank ", missed.rank,
                           ", and lost the tie.")};
    case MissReason::kEquallyLiked:
      return {v1::MISS_REASON_EQUALLY_LIKED,
              "It would take this applicant, who likes the assigned program just as well."};
    case MissReason::kBlockingPair:
      return {v1::MISS_REASON_BLOCKING_PAIR,
              "It would take this applicant, so the two are a blocking pair: this matching is not "
              "stable."};
    case MissReason::kSettled:
      return {v1::MISS_REASON_SETTLED,
              "It would take this applicant, who is settled and so gets no offers."};
  }
  return {};
}

// Returns whether she waits there.
bool WriteWaitingPosition(const Market& market, const Publication& published, Agent applicant,
                          Agent program, WaitingOrder order, v1::MissedProgram& written) {
  const std::vector<Waiter> list = WaitingListAt(market, published, program, order);
  const auto hers = std::ranges::find(list, applicant, &Waiter::applicant);
  if (hers == list.end()) return false;
  written.set_waiting_position(hers->position);
  written.set_waiting_count(static_cast<int32_t>(list.size()));
  return true;
}

}  // namespace

absl::StatusOr<v1::Explanation> Explain(const LoadedMarket& loaded, const LoadedMatching& matching,
                                        const v1::ExplainRequest& request, Work& work) {
  const Market& market = loaded.market();
  Faults faults;
  const std::optional<Agent> applicant = market.applicant_ids().Find(request.applicant());
  if (!applicant) faults.Add("applicant", market.applicant_ids().Unknown(request.applicant()));
  const WaitingOrder order =
      ReadWaitingOrder(request.waiting_order(), faults).value_or(WaitingOrder::kLottery);
  const Scenarios scenarios = loaded.ScenariosFor(request, faults);
  RETURN_IF_ERROR(faults.ToStatus());

  v1::Explanation response;
  response.set_applicant(request.applicant());
  const Round round(market, matching.departures);
  response.set_left(round.HasLeft(Role::kApplicant, *applicant));
  if (response.left()) return response;
  response.set_settled(round.IsSettled(*applicant));
  if (const Entry entry = matching.matching[*applicant]; entry != kUnplaced) {
    response.set_program(ProgramId(market, entry));
    response.set_choice(market.applicants().rank[entry]);
  }
  std::map<Entry, v1::MissedProgram*> awaited;
  for (const MissedProgram& missed : ExplainMisses(Audit(round, matching.matching), *applicant)) {
    v1::MissedProgram& written = *response.add_missed();
    written.set_program(market.program_ids().id(missed.program));
    written.set_choice(missed.choice);
    written.set_rank(missed.rank);
    written.set_cutoff_rank(missed.cutoff_rank);
    written.set_capacity(missed.capacity);
    auto [reason, message] = WriteReason(missed);
    written.set_reason(reason);
    written.set_message(std::move(message));
    written.set_extra_seat_count(missed.extra_seats);
    if (missed.reason != MissReason::kProgramLeft &&
        WriteWaitingPosition(market, matching, *applicant, missed.program, order, written)) {
      awaited[*market.FindPair(*applicant, missed.program)] = &written;
    }
  }
  if (awaited.empty() || scenarios.size() == 0) return response;

  ASSIGN_OR_RETURN(
      std::optional<OfferChances> chances,
      loaded.mechanism().OfferChancesOf(*applicant, order, round, matching, scenarios, work));
  if (!chances) return response;
  for (const auto& [entry, written] : awaited) written->set_offer_probability((*chances)[entry]);
  return response;
}

}  // namespace steadymatch::server
