// The inner loop of the dense assignment problem, once for each set of vector instructions. It
// works in whole numbers and takes the first of equal minima, so every version gives the same
// result.

#ifndef STEADYMATCH_CORE_GRAPH_ASSIGNMENT_KERNELS_H_
#define STEADYMATCH_CORE_GRAPH_ASSIGNMENT_KERNELS_H_

#include <cstdint>
#include <string_view>
#include <vector>

namespace steadymatch {

struct AssignmentKernel {
  std::string_view name;
  // Lowers each label to base + 2 * cost + potential, if that is less, and returns the position of
  // the least label. All three arrays have `size` items, at least one.
  int32_t (*relax)(int64_t base, const int64_t* costs, const int64_t* potentials, int64_t* labels,
                   int32_t size);
};

// Those that this processor can run, fastest first. The last is portable.
std::vector<AssignmentKernel> AssignmentKernels();

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_GRAPH_ASSIGNMENT_KERNELS_H_
