// The assignment problem, in its sparse and rectangular form: give each row at most one of its
// edges, and each column at most its capacity, at the least total cost. Staying unassigned costs
// nothing, so only edges of negative cost are of use.
//
// Solved in whole numbers by an auction with epsilon-scaling (Bertsekas, 1988), which ends when
// its prices prove the result optimal. A problem that fills much of its matrix goes to
// SolveDenseAssignment. Memory is linear in the rows, columns and edges, whatever the capacities;
// only a graded seat takes room of its own. docs/relaxed.md has the reasoning.

#ifndef STEADYMATCH_CORE_GRAPH_ASSIGNMENT_H_
#define STEADYMATCH_CORE_GRAPH_ASSIGNMENT_H_

#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"

namespace steadymatch {

__extension__ using AssignmentCost = __int128;

inline constexpr int32_t kUnassigned = -1;
// More than any cost or price, with room to add some.
inline constexpr AssignmentCost kUnaffordable = AssignmentCost{1} << 126;

// Nothing overflows if an edge and a seat together cost less than 2 to this power, either way.
constexpr int AssignmentCostBits(int32_t rows) {
  return 112 - static_cast<int>(std::bit_width(static_cast<uint32_t>(rows)));
}

// Makes the places of each column differ: a column is a run of seats, and a row pays for her seat
// as well as for her edge. What a seat costs depends on the edge's grade alone.
struct GradedSeats {
  // Seats are numbered through all columns. Within a column this must be a Monge array: for seats
  // s < t and grades g < h, cost(s, g) + cost(t, h) <= cost(s, h) + cost(t, g). Where rounding
  // breaks that, the result is optimal to within such rounding.
  using Costs = std::function<AssignmentCost(int32_t seat, int64_t grade)>;

  std::vector<int64_t> edge_grades;
  // By column: the grade at which each of its seats costs nothing, as it does when vacant.
  std::vector<int64_t> vacancy_grades;
  Costs cost;
};

// For costs that are rounded anyway: accepts a result that is proven to be within
// `relative` * (`baseline` + its cost) of the optimum.
struct AssignmentTolerance {
  bool Allows(AssignmentCost cost, AssignmentCost gap) const {
    return static_cast<double>(gap) <= relative * static_cast<double>(baseline + cost);
  }

  AssignmentCost baseline = 0;
  double relative = 0;
};

// A slot is a column or, if seats are graded, a seat.
struct Assignment {
  // By row; kUnassigned in both if she has none.
  std::vector<int32_t> edges;
  std::vector<int32_t> slots;

  // The duals, by slot, in units of 1 / `price_scale`. None is negative and a slot with room has 0.
  // Let each row compare her cost + price with the least that she could have, staying unassigned
  // counting as 0. The sum of these differences bounds the distance to the optimum, and it is less
  // than the greatest common divisor of the costs, or else within the tolerance.
  std::vector<AssignmentCost> prices;
  AssignmentCost price_scale = 1;
};

struct AssignmentProblem {
  int32_t rows() const { return static_cast<int32_t>(first_edge.size()) - 1; }
  int32_t edges() const { return static_cast<int32_t>(edge_columns.size()); }

  AssignmentCost CostOf(int32_t edge, int32_t slot) const {
    return edge_costs[edge] + (seats ? seats->cost(slot, seats->edge_grades[edge]) : 0);
  }
  AssignmentCost CostOf(const Assignment& assignment) const;

  // A problem is built row by row: first the edges, each to another column, then EndRow.
  void AddEdge(int32_t column, AssignmentCost cost) {
    edge_columns.push_back(column);
    edge_costs.push_back(cost);
  }
  void EndRow() { first_edge.push_back(edges()); }

  std::vector<int32_t> capacities;        // By column.
  std::vector<int32_t> first_edge = {0};  // By row, with one more at the end.
  std::vector<int32_t> edge_columns;
  std::vector<AssignmentCost> edge_costs;
  std::optional<GradedSeats> seats;
  AssignmentTolerance tolerance;
};

// Fails only if `work` is interrupted.
absl::StatusOr<Assignment> SolveAssignment(const AssignmentProblem& problem, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_GRAPH_ASSIGNMENT_H_
