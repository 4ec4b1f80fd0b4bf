// The best stable matching, by a minimum cut over the rotations (Irving, Leather and Gusfield, JACM
// 34(3), 1987).
//
// Problem: of all stable matchings, find the one with the least sum over its pairs.
// Method: a rotation changes such a sum by the same amount in every matching to which it is
// applied: its weight. So the best matching is the closed set of least weight, which
// core/graph/min_cut.h finds. All arithmetic is exact. Of equally good sets the smallest is taken,
// which is the applicants' favourite. Complexity: one cut with a node for each rotation; two for
// FewestMoves; and for Minimax two for each step of a binary search.

#ifndef STEADYMATCH_CORE_STABLE_BEST_STABLE_H_
#define STEADYMATCH_CORE_STABLE_BEST_STABLE_H_

#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/graph/min_cut.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/lattice.h"

namespace steadymatch {

// The least social cost.
absl::StatusOr<Matching> LeastCost(const Market& market, const Lattice& lattice, Work& work);

// The most pairs of `published` kept, then the least social cost.
absl::StatusOr<Matching> FewestMoves(const Market& market, const Lattice& lattice,
                                     const Matching& published, Work& work);

// The least largest cost in any matched pair, then the least social cost.
absl::StatusOr<Matching> Minimax(const Market& market, const Lattice& lattice, Work& work);

// What each rotation adds to a count that comes first, and to the social cost.
struct RotationWeights {
  void AssignSocialCost(const Market& market, const Rotations& rotations);
  // The count is that of the pairs that are not in `published`.
  void AssignMovesThenSocialCost(const Market& market, const Rotations& rotations,
                                 const Matching& published);

  std::vector<Int128> count;  // Empty if there is none.
  std::vector<Int128> cost;
};

// All closed sets of least weight: the kAlways rotations, with any set of the kSometimes ones that
// meets the requirements among those.
struct BestRotations {
  std::vector<Membership> membership;
  std::vector<Requirement> among_ties;
};

absl::StatusOr<BestRotations> ChooseRotations(const RotationWeights& weights,
                                              std::span<const Requirement> requirements,
                                              Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_BEST_STABLE_H_
