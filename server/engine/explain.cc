// Explain.

#include <algorithm>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/couples.h"
#include "steadymatch/core/round/explanation.h"
#include "steadymatch/server/engine/closures.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/misfit.h"
#include "steadymatch/server/engine/read/repair_options.h"
#include "steadymatch/server/engine/write/write_misses.h"
#include "steadymatch/server/engine/write/write_results.h"

namespace steadymatch::server {
namespace {

class Explainer {
 public:
  Explainer(const Audit& audit, const RankNames& rank_names, const Publication& published,
            WaitingOrder order, Agent applicant, v1::Explanation& response)
      : audit_(audit),
        market_(audit.round().market()),
        rank_names_(rank_names),
        published_(published),
        order_(order),
        applicant_(applicant),
        response_(response) {}

  void ExplainSingle() {
    for (const MissedProgram& missed : ExplainMisses(audit_, applicant_)) {
      v1::MissedProgram& written = *response_.add_missed() = WriteMiss(audit_, rank_names_, missed);
      written.set_choice(market_.ChoiceAt(applicant_, missed.choice));
      if (!WriteWaitingPosition(applicant_, missed, written)) continue;
      awaited_programs_[{*market_.FindPair(applicant_, missed.program), kUnplaced}] = &written;
    }
  }

  void ExplainCouple() {
    const Rules& rules = market_.rules();
    const Agent partner = rules.PartnerOf(applicant_);
    response_.set_partner(market_.applicant_ids().id(partner));
    if (const Entry his = audit_.matching()[partner]; his != kUnplaced) {
      response_.set_partner_program(ProgramId(market_, his));
    }
    const int32_t couple = rules.CoupleOf(applicant_);
    const Member member = rules.MemberOf(applicant_);
    const std::span<const Places> list = market_.ListOfCouple(couple);
    const std::vector<MissedPair> pairs = ExplainMissedPairs(audit_, couple);
    response_.set_choice(pairs.size() < list.size() ? static_cast<int32_t>(pairs.size()) + 1 : 0);
    for (const MissedPair& missed : pairs) {
      v1::MissedPair& written = *response_.add_missed_pairs() =
          WriteMiss(audit_, rank_names_, missed, applicant_);
      if (const auto& own = missed.places[member])
        WriteWaitingPosition(applicant_, *own, *written.mutable_own());
      if (const auto& his = missed.places[1 - member])
        WriteWaitingPosition(partner, *his, *written.mutable_partner());
      const Places& places = list[missed.position];
      if (IsAcceptable(market_, couple, places))
        awaited_pairs_[{places[member], places[1 - member]}] = &written;
    }
  }

  bool awaits_anything() const { return !awaited_programs_.empty() || !awaited_pairs_.empty(); }

  void WriteChances(OfferChances chances) const {
    for (const auto& [places, written] : awaited_programs_)
      written->set_offer_probability(chances[places]);
    for (const auto& [places, written] : awaited_pairs_)
      written->set_offer_probability(chances[places]);
  }

 private:
  // Returns whether she waits there.
  bool WriteWaitingPosition(Agent applicant, const MissedProgram& missed,
                            v1::MissedProgram& written) {
    if (missed.reason == MissReason::kProgramLeft || missed.reason == MissReason::kProgramClosed)
      return false;
    const auto [at, is_new] = lists_.try_emplace(missed.program);
    std::vector<Waiter>& list = at->second;
    if (is_new) list = WaitingListAt(market_, published_, missed.program, order_);
    const auto hers = std::ranges::find(list, applicant, &Waiter::applicant);
    if (hers == list.end()) return false;
    written.set_waiting_position(hers->position);
    written.set_waiting_count(static_cast<int32_t>(list.size()));
    return true;
  }

  const Audit& audit_;
  const Market& market_;
  const RankNames& rank_names_;
  const Publication& published_;
  const WaitingOrder order_;
  const Agent applicant_;
  v1::Explanation& response_;
  std::map<Agent, std::vector<Waiter>> lists_;  // By program.
  std::map<Places, v1::MissedProgram*> awaited_programs_;
  std::map<Places, v1::MissedPair*> awaited_pairs_;
};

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
  WarnOfMisfit(matching, Reliance::kWaitingLists, *response.mutable_warnings(), order);
  WarnOfOtherClosures(round, matching.other_closures, *response.mutable_warnings());
  WarnOfOrderNotKept(market, order, *response.mutable_warnings());
  response.set_settled(round.IsSettled(*applicant));
  if (const Entry entry = matching.matching[*applicant]; entry != kUnplaced) {
    response.set_program(ProgramId(market, entry));
    response.set_choice(market.ChoiceAt(*applicant, market.applicants().rank[entry]));
  }
  const Audit audit(round, matching.matching);
  if (const Reserve* reserve = audit.ReserveOf(*applicant)) {
    response.set_reserve(market.rules().group_names[reserve->group]);
  }
  if (const Agent program = market.rules().GuaranteedProgramOf(*applicant); program != kNobody) {
    response.set_guaranteed_program(market.program_ids().id(program));
  }
  Explainer explainer(audit, loaded.rank_names(), matching, order, *applicant, response);
  if (matching.IsInCouple(*applicant)) {
    explainer.ExplainCouple();
  } else {
    explainer.ExplainSingle();
  }
  if (!explainer.awaits_anything() || scenarios.size() == 0) return response;

  ASSIGN_OR_RETURN(
      std::optional<OfferChances> chances,
      loaded.mechanism().OfferChancesOf(*applicant, order, round, matching, scenarios, work));
  if (chances) explainer.WriteChances(*std::move(chances));
  return response;
}

}  // namespace steadymatch::server
