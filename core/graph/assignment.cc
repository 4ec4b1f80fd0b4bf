#include "steadymatch/core/graph/assignment.h"

#include <algorithm>
#include <optional>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/graph/assignment_auction.h"
#include "steadymatch/core/graph/assignment_matrix.h"
#include "steadymatch/core/graph/dense_assignment.h"

namespace steadymatch {
namespace {

// The largest power of two that is known to divide all costs.
AssignmentCost GrainOf(const AssignmentProblem& problem) {
  if (problem.seats) return 1;
  AssignmentCost bits = 0;
  for (const AssignmentCost cost : problem.edge_costs) bits |= cost;
  return bits == 0 ? 1 : bits & -bits;
}

Assignment FromDense(const AssignmentProblem& problem, const AssignmentMatrix& matrix,
                     const DenseAssignment& dense) {
  const std::vector<int32_t>& first_slot = matrix.first_slot;
  Assignment result{.edges = std::vector(problem.rows(), kUnassigned), .slots = dense.columns};
  for (int32_t row = 0; row < problem.rows(); ++row) {
    const int32_t slot = dense.columns[row];
    if (slot == kUnassigned) continue;
    const int32_t column = std::ranges::upper_bound(first_slot, slot) - first_slot.begin() - 1;
    int32_t edge = problem.first_edge[row];
    while (problem.edge_columns[edge] != column) ++edge;
    result.edges[row] = edge;
    if (!problem.seats) result.slots[row] = column;
  }
  if (problem.seats) {
    for (const int64_t price : dense.prices) result.prices.push_back(price * matrix.unit);
    return result;
  }
  // Places that are alike end with the same price.
  for (size_t column = 0; column < problem.capacities.size(); ++column) {
    result.prices.push_back(problem.capacities[column] == 0
                                ? kUnaffordable
                                : dense.prices[first_slot[column]] * matrix.unit);
  }
  return result;
}

}  // namespace

AssignmentCost AssignmentProblem::CostOf(const Assignment& assignment) const {
  AssignmentCost total = 0;
  for (int32_t row = 0; row < rows(); ++row) {
    if (assignment.edges[row] == kUnassigned) continue;
    total += CostOf(assignment.edges[row], assignment.slots[row]);
  }
  return total;
}

absl::StatusOr<Assignment> SolveAssignment(const AssignmentProblem& problem, Work& work) {
  const AssignmentCost grain = GrainOf(problem);
  if (const std::optional<AssignmentMatrix> matrix = AssignmentMatrix::Of(problem)) {
    const bool exact = matrix->unit <= grain;
    if (exact || problem.tolerance.relative > 0) {
      ASSIGN_OR_RETURN(const DenseAssignment dense, SolveDenseAssignment(matrix->costs, work));
      Assignment result = FromDense(problem, *matrix, dense);
      // Rounding leaves each row less than a unit from her best choice.
      if (exact ||
          problem.tolerance.Allows(problem.CostOf(result), matrix->unit * problem.rows())) {
        return result;
      }
    }
  }
  return SolveByAuction(problem, grain, work);
}

}  // namespace steadymatch
