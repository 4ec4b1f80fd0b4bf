#include "steadymatch/core/stable/best_stable.h"

#include <algorithm>
#include <utility>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {
namespace {

// What each rotation adds to a sum over the matched pairs.
template <typename PairValue>
void SumOverSteps(const Rotations& rotations, PairValue value, std::vector<Int128>& sums) {
  sums.assign(rotations.size(), 0);
  for (Rotation rotation = 0; rotation < rotations.size(); ++rotation) {
    for (const Step& step : rotations[rotation]) {
      sums[rotation] += value(step.applicant, step.to) - value(step.applicant, step.from);
    }
  }
}

absl::StatusOr<Matching> Lightest(const Lattice& lattice, const RotationWeights& weights,
                                  Work& work) {
  ASSIGN_OR_RETURN(const BestRotations best, ChooseRotations(weights, lattice.requirements, work));
  return lattice.MatchingOf(best.membership);
}

}  // namespace

void RotationWeights::AssignSocialCost(const Market& market, const Rotations& rotations) {
  SumOverSteps(rotations, [&](Agent, Entry entry) { return market.ExactPairCost(entry); }, cost);
  count.clear();
}

void RotationWeights::AssignMovesThenSocialCost(const Market& market, const Rotations& rotations,
                                                const Matching& published) {
  AssignSocialCost(market, rotations);
  // All stable matchings place the same applicants, so the fewest new pairs are the fewest moves.
  const auto is_new = [&](Agent applicant, Entry entry) {
    return market.IsSamePlace(entry, published[applicant]) ? 0 : 1;
  };
  SumOverSteps(rotations, is_new, count);
}

absl::StatusOr<BestRotations> ChooseRotations(const RotationWeights& weights,
                                              std::span<const Requirement> requirements,
                                              Work& work) {
  if (weights.count.empty()) {
    ASSIGN_OR_RETURN(MinCut cut, SolveMinCut(weights.cost, requirements, {}, work));
    std::vector<Requirement> among_ties = RequirementsAmongTies(requirements, cut);
    return BestRotations{std::move(cut.membership), std::move(among_ties)};
  }

  // Step 1: the sets with the least count. One weight for count and cost together could overflow.
  ASSIGN_OR_RETURN(MinCut first, SolveMinCut(weights.count, requirements, {}, work));

  // Step 2: among those, the least cost. A rotation that step 1 has decided loses its requirements
  // and gets a weight that decides it the same way.
  const std::vector<Requirement> remaining = RequirementsAmongTies(requirements, first);
  std::vector<Int128> cost = weights.cost;
  for (size_t i = 0; i < cost.size(); ++i) {
    if (first.membership[i] == Membership::kAlways) cost[i] = -1;
    if (first.membership[i] == Membership::kNever) cost[i] = 1;
  }
  ASSIGN_OR_RETURN(MinCut second, SolveMinCut(cost, remaining, {}, work));
  std::vector<Requirement> among_ties = RequirementsAmongTies(remaining, second);
  return BestRotations{std::move(second.membership), std::move(among_ties)};
}

absl::StatusOr<Matching> LeastCost(const Market& market, const Lattice& lattice, Work& work) {
  RotationWeights weights;
  weights.AssignSocialCost(market, lattice.rotations);
  return Lightest(lattice, weights, work);
}

absl::StatusOr<Matching> FewestMoves(const Market& market, const Lattice& lattice,
                                     const Matching& published, Work& work) {
  RotationWeights weights;
  weights.AssignMovesThenSocialCost(market, lattice.rotations, published);
  return Lightest(lattice, weights, work);
}

absl::StatusOr<Matching> Minimax(const Market& market, const Lattice& lattice, Work& work) {
  const auto larger_cost = [&](Entry entry) {
    return entry == kUnplaced
               ? 0
               : std::max(market.applicants().cost[entry], market.ProgramCost(entry));
  };
  const auto largest_cost = [&](const Matching& matching) {
    Cost largest = 0;
    for (const Entry entry : matching) largest = std::max(largest, larger_cost(entry));
    return largest;
  };

  // Step 1: list the candidates. The optimum is the cost of a pair in some stable matching.
  std::vector<Cost> bounds;
  for (const Entry entry : lattice.applicant_optimal) bounds.push_back(larger_cost(entry));
  for (const Step& step : lattice.rotations.all_steps()) bounds.push_back(larger_cost(step.to));
  std::ranges::sort(bounds);
  bounds.erase(std::unique(bounds.begin(), bounds.end()), bounds.end());

  // Step 2: search them. A bound can be met if the matching with the fewest pairs above it has
  // none, and that matching is then also the cheapest to meet it. No bound before `low` can be met,
  // and all from `high` on can.
  RotationWeights weights;
  weights.AssignSocialCost(market, lattice.rotations);
  Matching best = lattice.applicant_optimal;
  size_t low = 0;
  size_t high = bounds.size();
  while (low < high) {
    const size_t middle = (low + high) / 2;
    SumOverSteps(
        lattice.rotations,
        [&](Agent, Entry entry) { return larger_cost(entry) > bounds[middle] ? 1 : 0; },
        weights.count);
    ASSIGN_OR_RETURN(Matching fewest_above, Lightest(lattice, weights, work));
    if (largest_cost(fewest_above) > bounds[middle]) {
      low = middle + 1;
    } else {
      high = middle;
      best = std::move(fewest_above);
    }
  }
  return best;
}

}  // namespace steadymatch
