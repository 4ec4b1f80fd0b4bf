#include "steadymatch/core/graph/dense_assignment.h"

#include <algorithm>
#include <cstdint>
#include <random>
#include <vector>

#include "gtest/gtest.h"

namespace steadymatch {
namespace {

// From all ties up to the largest costs allowed. In every third matrix the rows agree on the order
// of the columns, which makes the searches long.
CostMatrix RandomMatrix(int seed) {
  std::mt19937_64 random(seed);
  const auto rows = static_cast<int32_t>(random() % 90);
  CostMatrix costs(rows, seed % 2 == 0 ? rows : static_cast<int32_t>(random() % 90));
  const int64_t range = int64_t{1} << (seed % 5 == 0 ? kDenseCostBits : random() % 12);
  for (int32_t row = 0; row < rows; ++row) {
    for (int32_t column = 0; column < costs.columns(); ++column) {
      costs[row][column] = -static_cast<int64_t>(random() % (range + 1));
    }
    if (seed % 3 == 0) std::sort(costs[row], costs[row] + costs.columns());
  }
  return costs;
}

void ExpectCertified(const CostMatrix& costs, const DenseAssignment& result) {
  std::vector<int> uses(costs.columns());
  for (int32_t row = 0; row < costs.rows(); ++row) {
    int64_t best = 0;
    for (int32_t column = 0; column < costs.columns(); ++column) {
      best = std::min(best, costs[row][column] + result.prices[column]);
    }
    const int32_t column = result.columns[row];
    EXPECT_EQ(column == kUnassigned ? 0 : costs[row][column] + result.prices[column], best);
    if (column == kUnassigned) continue;
    EXPECT_LT(costs[row][column], 0);
    EXPECT_EQ(++uses[column], 1);
  }
  for (int32_t column = 0; column < costs.columns(); ++column) {
    EXPECT_TRUE(uses[column] == 0 ? result.prices[column] == 0 : result.prices[column] >= 0);
  }
}

TEST(DenseAssignment, EveryKernelGivesTheSameProvenOptimum) {
  const std::vector<AssignmentKernel> kernels = AssignmentKernels();
  // The others depend on the processor.
  ASSERT_EQ(std::ranges::count(kernels, "portable", &AssignmentKernel::name), 1);
  for (int seed = 0; seed < 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const CostMatrix costs = RandomMatrix(seed);
    Work work;
    const DenseAssignment result = SolveDenseAssignment(costs, work).value();
    ExpectCertified(costs, result);
    for (const AssignmentKernel& kernel : kernels) {
      const DenseAssignment other = SolveDenseAssignment(costs, work, kernel).value();
      EXPECT_EQ(other.columns, result.columns) << kernel.name;
      EXPECT_EQ(other.prices, result.prices) << kernel.name;
    }
  }
}

}  // namespace
}  // namespace steadymatch
