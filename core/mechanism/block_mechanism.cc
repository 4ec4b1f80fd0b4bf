#include "steadymatch/core/mechanism/block_mechanism.h"

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/block_round.h"

namespace steadymatch {

absl::StatusOr<std::unique_ptr<const Mechanism>> BlockMechanism::Create(Market market,
                                                                        Preparation preparation,
                                                                        Work& work) {
  ASSIGN_OR_RETURN(Market blocks, market.SplitIntoBlocks());
  ASSIGN_OR_RETURN(std::unique_ptr<const LatticeMechanism> lattice,
                   LatticeMechanism::Create(std::move(blocks), preparation, work));
  return std::make_unique<BlockMechanism>(std::move(market), std::move(lattice));
}

Survey BlockMechanism::survey() const {
  Survey survey = lattice_->survey();
  survey.least_cost = MatchingOfPrograms(blocks(), std::move(survey.least_cost));
  return survey;
}

absl::StatusOr<Match> BlockMechanism::ApplicantOptimalIn(const Round& round, Work& work) const {
  ASSIGN_OR_RETURN(Match match, lattice_->ApplicantOptimalIn(RoundOfBlocks(blocks(), round), work));
  return Match{MatchingOfPrograms(blocks(), std::move(match.matching))};
}

absl::StatusOr<Solution> BlockMechanism::SolveWithinCapacities(const SolveOptions& options,
                                                               const Scenarios& scenarios,
                                                               Work& work) const {
  ASSIGN_OR_RETURN(Solution solution, lattice_->Solve(options, scenarios, work));
  solution.appraise = [in_blocks = solution.matching, appraise = std::move(solution.appraise)](
                          const Matching&, Work& scoring) { return appraise(in_blocks, scoring); };
  solution.matching = MatchingOfPrograms(blocks(), std::move(solution.matching));
  return solution;
}

absl::StatusOr<Match> BlockMechanism::Rematch(const RepairOptions& options, const Round& round,
                                              const Matching& published, Work& work) const {
  ASSIGN_OR_RETURN(Match repaired,
                   lattice_->Rematch(options, RoundOfBlocks(blocks(), round),
                                     MatchingOfBlocks(blocks(), Audit(round, published)), work));
  return Match{MatchingOfPrograms(blocks(), std::move(repaired.matching))};
}

absl::StatusOr<Repairs> BlockMechanism::RematchesOf(const RepairOptions& options,
                                                    const Round& round, const Matching& published,
                                                    Work& work) const {
  const auto in_blocks = std::make_shared<const std::pair<Round, Matching>>(
      RoundOfBlocks(blocks(), round), MatchingOfBlocks(blocks(), Audit(round, published)));
  ASSIGN_OR_RETURN(Repairs repairs,
                   lattice_->RematchesOf(options, in_blocks->first, in_blocks->second, work));
  return Keeping(in_blocks, RepairsOfPrograms(std::move(repairs), blocks(), published));
}

absl::StatusOr<Frontiers> BlockMechanism::TraceFrontiers(
    const Scenarios& scenarios, const std::optional<FrontierLimits>& relaxed, Work& work) const {
  RETURN_IF_ERROR(ObjectionsTo(SolveOptions{.relaxed = relaxed.has_value()}).ToStatus());
  ASSIGN_OR_RETURN(Frontiers frontiers, lattice_->TraceFrontiers(scenarios, std::nullopt, work));
  for (Frontier::Segment& segment : frontiers.stable.segments) {
    segment.matching = MatchingOfPrograms(blocks(), std::move(segment.matching));
  }
  return frontiers;
}

absl::StatusOr<Appraisal> BlockMechanism::Appraise(const Round& round, const Matching& matching,
                                                   const Scenarios& scenarios, double nu,
                                                   Work& work) const {
  const Audit audit(round, matching);
  const Round scored(market_, audit.WithExtraSeatsAsCapacity());
  return lattice_->Appraise(RoundOfBlocks(blocks(), scored), MatchingOfBlocks(blocks(), audit),
                            scenarios, nu, work);
}

}  // namespace steadymatch
