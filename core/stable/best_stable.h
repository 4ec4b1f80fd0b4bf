// The best stable matching, by a minimum cut over the rotations (Irving, Leather and Gusfield, JACM
// 34(3), 1987). All arithmetic is exact, and of equally good matchings the applicants' favourite is
// taken.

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
  // The count is that of broken pairs of `published`, or none if that is null.
  void Assign(const Market& market, const Rotations& rotations, const Matching* published);

  std::vector<Int128> count;  // Empty if there is none.
  std::vector<Int128> cost;
};

// All closed sets of least weight.
struct BestRotations {
  std::vector<Membership> membership;
  std::vector<Requirement> among_ties;
};

absl::StatusOr<BestRotations> ChooseRotations(const RotationWeights& weights,
                                              std::span<const Requirement> requirements,
                                              Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_BEST_STABLE_H_
