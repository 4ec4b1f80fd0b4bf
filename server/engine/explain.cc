// Explain.

#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/round/explanation.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/write_results.h"

namespace steadymatch::server {
namespace {

std::pair<v1::MissReason, std::string> WriteReason(const MissedProgram& missed) {
  const std::string filled = missed.capacity == 1
                                 ? "It filled its seat"
                                 : absl::StrCat("It filled its ", missed.capacity, " seats");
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
  }
  return {};
}

}  // namespace

absl::StatusOr<v1::Explanation> Explain(const LoadedMarket& loaded, const LoadedMatching& matching,
                                        const v1::ExplainRequest& request) {
  const Market& market = loaded.market();
  const std::optional<Agent> applicant = market.applicant_ids().Find(request.applicant());
  if (!applicant)
    return InvalidField("applicant", market.applicant_ids().Unknown(request.applicant()));

  v1::Explanation response;
  response.set_applicant(request.applicant());
  const Round round(market, matching.departures);
  response.set_left(round.HasLeft(Role::kApplicant, *applicant));
  if (response.left()) return response;
  if (const Entry entry = matching.matching[*applicant]; entry != kUnplaced) {
    response.set_program(ProgramId(market, entry));
    response.set_choice(market.applicants().rank[entry]);
  }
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
  }
  return response;
}

}  // namespace steadymatch::server
