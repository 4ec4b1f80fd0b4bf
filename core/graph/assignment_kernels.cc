#include "steadymatch/core/graph/assignment_kernels.h"

#include <algorithm>
#include <cstring>
#include <limits>

namespace steadymatch {
namespace {

struct LeastLabel {
  int64_t label = std::numeric_limits<int64_t>::max();
  int64_t position = 0;
};

// Goes on from `from`, where a vector loop has stopped.
int32_t RelaxRest(int64_t base, const int64_t* costs, const int64_t* potentials, int64_t* labels,
                  int32_t from, int32_t size, LeastLabel least) {
  for (int32_t at = from; at < size; ++at) {
    labels[at] = std::min(labels[at], base + 2 * costs[at] + potentials[at]);
    if (labels[at] < least.label) least = {labels[at], at};
  }
  return static_cast<int32_t>(least.position);
}

int32_t RelaxPortable(int64_t base, const int64_t* costs, const int64_t* potentials,
                      int64_t* labels, int32_t size) {
  return RelaxRest(base, costs, potentials, labels, 0, size, {});
}

#ifdef __x86_64__

// Inlined, so that it is compiled for the instructions of its caller.
template <typename Lanes>
[[gnu::always_inline]] inline int32_t RelaxLanes(int64_t base, const int64_t* costs,
                                                 const int64_t* potentials, int64_t* labels,
                                                 int32_t size) {
  constexpr int kLanes = sizeof(Lanes) / sizeof(int64_t);
  // The running minimum takes a block at a time, or waiting for it would set the pace.
  constexpr int kBlock = 4 * kLanes;
  LeastLabel least;
  Lanes least_labels = Lanes{} + least.label;
  Lanes least_blocks = {};
  int32_t block = 0;
  for (; block + kBlock <= size; block += kBlock) {
    Lanes block_labels = Lanes{} + least.label;
#pragma GCC unroll 4
    for (int offset = 0; offset < kBlock; offset += kLanes) {
      Lanes cost;
      Lanes potential;
      Lanes label;
      std::memcpy(&cost, costs + block + offset, sizeof(Lanes));
      std::memcpy(&potential, potentials + block + offset, sizeof(Lanes));
      std::memcpy(&label, labels + block + offset, sizeof(Lanes));
      const Lanes offered = base + cost + cost + potential;
      label = offered < label ? offered : label;
      std::memcpy(labels + block + offset, &label, sizeof(Lanes));
      block_labels = label < block_labels ? label : block_labels;
    }
    least_blocks = block_labels < least_labels ? Lanes{} + block : least_blocks;
    least_labels = block_labels < least_labels ? block_labels : least_labels;
  }
  for (int lane = 0; lane < kLanes; ++lane) {
    if (least_labels[lane] < least.label ||
        (least_labels[lane] == least.label && least_blocks[lane] < least.position)) {
      least = {least_labels[lane], least_blocks[lane]};
    }
  }
  while (block > 0 && labels[least.position] != least.label) ++least.position;
  return RelaxRest(base, costs, potentials, labels, block, size, least);
}

using FourLanes [[gnu::vector_size(32)]] = int64_t;
using EightLanes [[gnu::vector_size(64)]] = int64_t;

[[gnu::target("avx2")]] int32_t RelaxAvx2(int64_t base, const int64_t* costs,
                                          const int64_t* potentials, int64_t* labels,
                                          int32_t size) {
  return RelaxLanes<FourLanes>(base, costs, potentials, labels, size);
}

[[gnu::target("avx512f")]] int32_t RelaxAvx512(int64_t base, const int64_t* costs,
                                               const int64_t* potentials, int64_t* labels,
                                               int32_t size) {
  return RelaxLanes<EightLanes>(base, costs, potentials, labels, size);
}

#endif  // __x86_64__

}  // namespace

std::vector<AssignmentKernel> AssignmentKernels() {
  std::vector<AssignmentKernel> kernels;
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) kernels.push_back({"avx512", RelaxAvx512});
  if (__builtin_cpu_supports("avx2")) kernels.push_back({"avx2", RelaxAvx2});
#endif
  kernels.push_back({"portable", RelaxPortable});
  return kernels;
}

}  // namespace steadymatch
