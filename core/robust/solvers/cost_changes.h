// What rotations do to the cost vector. Along them an applicant's cost only rises, and a seat's
// only falls.

#ifndef STEADYMATCH_CORE_ROBUST_SOLVERS_COST_CHANGES_H_
#define STEADYMATCH_CORE_ROBUST_SOLVERS_COST_CHANGES_H_

#include <cstdint>

#include "absl/functional/function_ref.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/rotations.h"

namespace steadymatch {

struct CostChange {
  Rotation rotation;
  Role role;
  int32_t index;  // An applicant or a seat.
  Cost from;
  Cost to;
};

// Applies the rotations to `start` in order. A program's rotations follow each other, so each makes
// the same changes in every closed set that holds it.
void ForEachCostChange(const Market& market, const Matching& start, const Rotations& rotations,
                       absl::FunctionRef<void(const CostChange&)> visit);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SOLVERS_COST_CHANGES_H_
