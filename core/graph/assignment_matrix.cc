#include "steadymatch/core/graph/assignment_matrix.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace steadymatch {
namespace {

constexpr int64_t kMostCellsPerEdge = 4;

// Calls visit(row, slot, cost) for each cell that an edge covers.
template <typename Visit>
void ForEachCell(const AssignmentProblem& problem, const std::vector<int32_t>& first_slot,
                 Visit visit) {
  for (int32_t row = 0; row < problem.rows(); ++row) {
    for (int32_t edge = problem.first_edge[row]; edge < problem.first_edge[row + 1]; ++edge) {
      const int32_t column = problem.edge_columns[edge];
      for (int32_t slot = first_slot[column]; slot < first_slot[column + 1]; ++slot) {
        visit(row, slot, problem.CostOf(edge, slot));
      }
    }
  }
}

}  // namespace

std::optional<AssignmentMatrix> AssignmentMatrix::Of(const AssignmentProblem& problem) {
  if (problem.edges() == 0) return std::nullopt;
  const int64_t slots =
      std::accumulate(problem.capacities.begin(), problem.capacities.end(), int64_t{0});
  if (slots > kMostCellsPerEdge * problem.edges() / problem.rows()) return std::nullopt;
  std::vector<int32_t> first_slot = {0};
  for (const int32_t capacity : problem.capacities)
    first_slot.push_back(first_slot.back() + capacity);

  AssignmentCost least = 0;
  ForEachCell(problem, first_slot,
              [&](int32_t, int32_t, AssignmentCost cost) { least = std::min(least, cost); });
  int shift = 0;
  while (least >> shift < -(int64_t{1} << kDenseCostBits)) ++shift;
  CostMatrix costs(problem.rows(), first_slot.back());
  ForEachCell(problem, first_slot, [&](int32_t row, int32_t slot, AssignmentCost cost) {
    if (cost < 0) costs[row][slot] = static_cast<int64_t>(cost >> shift);
  });
  return AssignmentMatrix{std::move(costs), AssignmentCost{1} << shift, std::move(first_slot)};
}

}  // namespace steadymatch
