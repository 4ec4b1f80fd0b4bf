// An assignment problem written out as a full matrix of rows by slots, for SolveDenseAssignment.

#ifndef STEADYMATCH_CORE_GRAPH_ASSIGNMENT_MATRIX_H_
#define STEADYMATCH_CORE_GRAPH_ASSIGNMENT_MATRIX_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "steadymatch/core/graph/assignment.h"
#include "steadymatch/core/graph/dense_assignment.h"

namespace steadymatch {

struct AssignmentMatrix {
  // Nothing if the matrix would be much larger than the problem. A column gets a slot for each of
  // its places, graded or not.
  static std::optional<AssignmentMatrix> Of(const AssignmentProblem& problem);

  CostMatrix costs;  // Rounded down to whole units.
  AssignmentCost unit = 1;
  std::vector<int32_t> first_slot;  // By column, with one more at the end.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_GRAPH_ASSIGNMENT_MATRIX_H_
