#include "steadymatch/core/mechanism/mechanism.h"

#include <utility>

#include "absl/base/macros.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/mechanism/block_mechanism.h"
#include "steadymatch/core/mechanism/cap_mechanism.h"
#include "steadymatch/core/mechanism/couple_mechanism.h"
#include "steadymatch/core/mechanism/lattice_mechanism.h"
#include "steadymatch/core/mechanism/objections.h"
#include "steadymatch/core/overbooking/overbook.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/stable/settlement.h"
#include "steadymatch/core/waiting/waiting_list_repair.h"

namespace steadymatch {
namespace {

[[maybe_unused]] bool KeepsItsPromise(const Round& round, const Matching& result, bool stable,
                                      const std::optional<CoupleSearch>& search = {}) {
  if (search) {
    const Audit audit(round, result);
    return audit.IsFeasible() &&
           audit.FindInstabilities().stable() == (search->verdict == CoupleVerdict::kStable);
  }
  return stable ? IsFeasibleAndStableUnderTieBreak(round, result)
                : Audit(round, result).HasOnlyFeasiblePairs();
}

}  // namespace

Faults Mechanism::ObjectionsTo(const SolveOptions& options) const {
  return ObjectionsIn(market(), options);
}

Faults Mechanism::ObjectionsTo(const RepairOptions& options, const Round& round) const {
  return ObjectionsIn(round, options);
}

absl::StatusOr<Solution> Mechanism::Solve(const SolveOptions& options, const Scenarios& scenarios,
                                          Work& work) const {
  ABSL_ASSERT(ObjectionsTo(options).empty());
  if (options.overbook) return SolveOverbooked(options, scenarios, work);
  ASSIGN_OR_RETURN(Solution solution, SolveWithinCapacities(options, scenarios, work));
  ABSL_ASSERT(
      KeepsItsPromise(Round(market()), solution.matching, !options.relaxed, solution.search));
  return solution;
}

// Any goal is pursued with the extra seats that were chosen for the applicant-optimal matching.
absl::StatusOr<Solution> Mechanism::SolveOverbooked(const SolveOptions& options,
                                                    const Scenarios& scenarios, Work& work) const {
  const auto solve = [&](const Round& round) { return ApplicantOptimalIn(round, work); };
  ASSIGN_OR_RETURN(const Match plain, solve(Round(market())));
  ASSIGN_OR_RETURN(const Match overbooked,
                   Overbook(market(), solve, plain, *options.overbook, scenarios, work));
  ASSIGN_OR_RETURN(Solution solution, SolveWithExtraSeats(options, overbooked, scenarios, work));
  ASSIGN_OR_RETURN(solution.overbooking, PriceOf(market(), solution.matching, plain.matching,
                                                 *options.overbook, scenarios, work));
  return solution;
}

absl::StatusOr<Solution> Mechanism::SolveWithExtraSeats(const SolveOptions& options,
                                                        const Match& overbooked,
                                                        const Scenarios& scenarios,
                                                        Work& work) const {
  const Round first_round(market());
  const Round larger(market(), Audit(first_round, overbooked.matching).WithExtraSeatsAsCapacity());
  ASSIGN_OR_RETURN(const std::shared_ptr<const Mechanism> mechanism,
                   MechanismFor(larger.AsMarket(), Preparation::kAsNeeded, work));
  SolveOptions within = options;
  within.overbook.reset();
  RETURN_IF_ERROR(mechanism->ObjectionsTo(within).ToStatus());
  ASSIGN_OR_RETURN(Solution solution, mechanism->SolveWithinCapacities(within, scenarios, work));
  ABSL_ASSERT(KeepsItsPromise(Round(mechanism->market()), solution.matching, !options.relaxed));
  // Keeps the mechanism that the appraisal reads.
  solution.appraise = [mechanism, appraise = std::move(solution.appraise)](const Matching& matching,
                                                                           Work& scoring) {
    return appraise(matching, scoring);
  };
  return solution;
}

absl::StatusOr<Match> Mechanism::Repair(const RepairOptions& options, const Round& round,
                                        const Publication& published, Work& work) const {
  ABSL_ASSERT(ObjectionsTo(options, round).empty());
  work.BeginStage("Repairing the matching");
  Match repaired;
  if (options.policy == RepairPolicy::kWaitingList) {
    ASSIGN_OR_RETURN(repaired.matching,
                     RepairByWaitingLists(round, published, options.order(), work));
  } else {
    ASSIGN_OR_RETURN(repaired, Rematch(options, round, published.matching, work));
  }
  ABSL_ASSERT(KeepsItsPromise(round, repaired.matching, RestoresStability(options.policy),
                              repaired.search));
  return repaired;
}

absl::StatusOr<Risk> Mechanism::AssessRisk(const RepairOptions& options, const Round& round,
                                           const Publication& published, const Scenarios& scenarios,
                                           Work& work) const {
  ASSIGN_OR_RETURN(Match if_all_stay, Repair(options, round, published, work));
  RepairModel model;
  model.if_all_stay = std::move(if_all_stay.matching);
  if (options.policy == RepairPolicy::kWaitingList) {
    model.repairs = WaitingListRepairs(round, published, options.order());
  } else {
    ASSIGN_OR_RETURN(model.repairs, RematchesOf(options, round, published.matching, work));
  }
  model.moves_nobody = options.policy == RepairPolicy::kRelaxed &&
                       Audit(round, published.matching).FindExtraSeats().empty();
  return steadymatch::AssessRisk(round, published.matching, model, scenarios, work);
}

absl::StatusOr<std::optional<OfferChances>> Mechanism::OfferChancesOf(
    Agent applicant, WaitingOrder order, const Round& round, const Publication& published,
    const Scenarios& scenarios, Work& work) const {
  const RepairOptions options = {.policy = RepairPolicy::kWaitingList, .waiting_order = order};
  ASSIGN_OR_RETURN(const Match if_all_stay, Repair(options, round, published, work));
  const Agent partner =
      published.IsInCouple(applicant) ? market().rules().PartnerOf(applicant) : kNobody;
  return steadymatch::OfferChancesOf({applicant, partner}, published.matching, if_all_stay.matching,
                                     WaitingListRepairs(round, published, order),
                                     scenarios.Given(market(), published.matching), work);
}

absl::StatusOr<std::unique_ptr<const Mechanism>> MechanismFor(Market market,
                                                              Preparation preparation, Work& work) {
  if (market.AwaitsSettlement()) {
    ASSIGN_OR_RETURN(Settlement settlement, FindSettlement(market, work));
    market.Settle(std::move(settlement));
  }
  if (market.rules().Has(Rule::kCouples))
    return std::make_unique<CoupleMechanism>(std::move(market));
  if (market.rules().Has(Rule::kSharedCaps))
    return std::make_unique<CapMechanism>(std::move(market));
  if (market.rules().Has(Rule::kReserves)) {
    return BlockMechanism::Create(std::move(market), preparation, work);
  }
  return LatticeMechanism::Create(std::move(market), preparation, work);
}

}  // namespace steadymatch
