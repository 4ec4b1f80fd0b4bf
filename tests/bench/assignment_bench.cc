// The dense assignment problem against SciPy's linear_sum_assignment, on the same matrix. Neither
// time includes making the matrix.

#include <cmath>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "steadymatch/core/base/numbers.h"
#include "steadymatch/core/graph/assignment_matrix.h"
#include "steadymatch/core/graph/dense_assignment.h"
#include "steadymatch/core/relaxed/relaxed_pairing.h"
#include "steadymatch/tests/bench/bench.h"
#include "steadymatch/tests/bench/relaxed_case.h"

namespace steadymatch::bench {
namespace {

struct ScipyRun {
  double seconds = 0;
  std::vector<int32_t> columns;
};

std::optional<ScipyRun> RunScipy(const CostMatrix& costs) {
  using File = std::unique_ptr<FILE, int (*)(FILE*)>;
  const File input(std::tmpfile(), std::fclose);
  const size_t cells = static_cast<size_t>(costs.rows()) * costs.columns();
  if (!input || std::fwrite(costs[0], sizeof(int64_t), cells, input.get()) != cells ||
      std::fflush(input.get()) != 0) {
    return std::nullopt;
  }
  const std::string command = "/usr/bin/python3 '" STEADYMATCH_SCIPY_SCRIPT "' < /dev/fd/" +
                              std::to_string(fileno(input.get()));
  const File output(popen(command.c_str(), "r"), pclose);
  ScipyRun run{.columns = std::vector<int32_t>(costs.rows())};
  if (!output || std::fscanf(output.get(), "%lf", &run.seconds) != 1) return std::nullopt;
  for (int32_t& column : run.columns) {
    if (std::fscanf(output.get(), "%d", &column) != 1) return std::nullopt;
  }
  return run;
}

double TotalOf(const CostMatrix& costs, const std::vector<int32_t>& columns) {
  Int128 total = 0;
  for (int32_t row = 0; row < costs.rows(); ++row) {
    if (columns[row] != kUnassigned) total += costs[row][columns[row]];
  }
  return static_cast<double>(total);
}

CostMatrix MarketMatrix() {
  const RelaxedCase dense(Shape::kDense);
  return AssignmentMatrix::Of(RelaxedPairing(dense.objective()).problem).value().costs;
}

CostMatrix UniformMatrix() {
  constexpr int kSize = 1000;
  CostMatrix costs(kSize, kSize);
  for (int cell = 0; cell < kSize * kSize; ++cell) {
    costs[cell / kSize][cell % kSize] = -static_cast<int64_t>(Scramble(cell) >> 12);
  }
  return costs;
}

void DenseAssignmentAgainstScipy(benchmark::State& state, CostMatrix (*make_matrix)()) {
  const CostMatrix costs = make_matrix();
  Work work;
  DenseAssignment result;
  std::vector<double> seconds;
  const std::vector<AssignmentKernel> kernels = AssignmentKernels();
  seconds.reserve(kernels.size());
  for (const AssignmentKernel& kernel : kernels) {
    seconds.push_back(
        MedianSeconds(9, [&] { result = SolveDenseAssignment(costs, work, kernel).value(); }));
  }
  const std::optional<ScipyRun> scipy = RunScipy(costs);
  if (!scipy) {
    state.SkipWithError("SciPy did not run");
    return;
  }
  if (std::abs(TotalOf(costs, result.columns) / TotalOf(costs, scipy->columns) - 1) > 1e-14) {
    state.SkipWithError("SciPy's optimum differs from ours");
    return;
  }
  Report report(state, seconds.front());
  report.Against("x faster than SciPy", scipy->seconds / seconds.front(), Bound::kAtLeast, 4);
  for (size_t index = 0; index < kernels.size(); ++index) {
    report.Note("x_" + std::string(kernels[index].name), scipy->seconds / seconds[index]);
  }
}
STEADYMATCH_BENCHMARK(DenseAssignmentAgainstScipy, market, MarketMatrix);
STEADYMATCH_BENCHMARK(DenseAssignmentAgainstScipy, uniform, UniformMatrix);

}  // namespace
}  // namespace steadymatch::bench
