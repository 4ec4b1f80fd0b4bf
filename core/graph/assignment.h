// The assignment problem, in its sparse and rectangular form: give each row at most one of its
// edges, and each column at most its capacity, at the least total cost. Staying unassigned costs
// nothing, so only edges of negative cost are of use.
//
// Solved by shortest augmenting paths (Jonker and Volgenant, 1987) in whole numbers. Memory is
// linear in the rows, columns, edges and graded seats, whatever the capacities.

#ifndef STEADYMATCH_CORE_GRAPH_ASSIGNMENT_H_
#define STEADYMATCH_CORE_GRAPH_ASSIGNMENT_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"

namespace steadymatch {

__extension__ using AssignmentCost = __int128;

// No price exceeds the largest gain from one edge, so nothing overflows if costs stay below 2 to
// this power in size.
inline constexpr int kAssignmentCostBits = 122;
inline constexpr int32_t kUnassigned = -1;

// Makes the places of each column differ: a column is a run of seats, and a row that takes one pays
// for the seat as well as for the edge. What she pays depends on the edge's grade alone.
struct GradedSeats {
  std::vector<int64_t> edge_grades;
  // By column: the grade at which each of its seats costs nothing, as it does when vacant.
  std::vector<int64_t> vacancy_grades;
  // Seats are numbered through all columns. Within a column this must be a Monge array: for seats
  // s < t and grades g < h, cost(s, g) + cost(t, h) <= cost(s, h) + cost(t, g). Where rounding
  // breaks that, the result is optimal to within such rounding.
  std::function<AssignmentCost(int32_t seat, int64_t grade)> cost;
};

struct AssignmentProblem {
  int32_t rows() const { return static_cast<int32_t>(first_edge.size()) - 1; }
  int32_t edges() const { return static_cast<int32_t>(edge_columns.size()); }

  // A problem is built row by row: first the edges, then EndRow.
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
};

// A slot is a column or, if seats are graded, a seat.
struct Assignment {
  // By row; kUnassigned in both if she has none.
  std::vector<int32_t> edges;
  std::vector<int32_t> slots;
  // By slot: the duals, which prove the assignment optimal. None is negative, a slot with room has
  // 0, and each row has a choice with the least cost + price, staying unassigned counting as 0.
  std::vector<AssignmentCost> prices;
};

// Fails only if `work` is interrupted.
absl::StatusOr<Assignment> SolveAssignment(const AssignmentProblem& problem, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_GRAPH_ASSIGNMENT_H_
