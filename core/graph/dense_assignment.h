// The assignment problem on a full matrix: pair rows with columns, one to one, at the least total
// cost. Anyone may stay unassigned at no cost.
//
// Solved exactly by shortest augmenting paths (Jonker and Volgenant, 1987), in at most
// min(rows, columns) * rows * columns steps, with vector instructions where the processor has them.

#ifndef STEADYMATCH_CORE_GRAPH_DENSE_ASSIGNMENT_H_
#define STEADYMATCH_CORE_GRAPH_DENSE_ASSIGNMENT_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/graph/assignment.h"
#include "steadymatch/core/graph/assignment_kernels.h"

namespace steadymatch {

// Costs run from -2 to this power up to 0. A pair of cost 0 is never used.
inline constexpr int kDenseCostBits = 58;

class CostMatrix {
 public:
  CostMatrix(int32_t rows, int32_t columns)
      : rows_(rows), columns_(columns), costs_(static_cast<size_t>(rows) * columns) {}

  int32_t rows() const { return rows_; }
  int32_t columns() const { return columns_; }
  int64_t* operator[](size_t row) { return costs_.data() + row * columns_; }
  const int64_t* operator[](size_t row) const { return costs_.data() + row * columns_; }

 private:
  int32_t rows_;
  int32_t columns_;
  std::vector<int64_t> costs_;
};

struct DenseAssignment {
  std::vector<int32_t> columns;  // By row, or kUnassigned.
  // The duals, by column. None is negative, an unassigned column has 0, and each row has a choice
  // with the least cost + price, staying unassigned counting as 0.
  std::vector<int64_t> prices;
};

// Fails only if `work` is interrupted.
absl::StatusOr<DenseAssignment> SolveDenseAssignment(
    const CostMatrix& costs, Work& work,
    const AssignmentKernel& kernel = AssignmentKernels().front());

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_GRAPH_DENSE_ASSIGNMENT_H_
