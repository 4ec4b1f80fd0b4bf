// Rotations: the smallest steps between stable matchings. In one, the worst admitted applicants of
// some full programs each move down their lists, to the next of those programs. So each of the
// applicants is worse off, each of the programs is better off, and the matching is stable again.
//
// With ann: [north, south], bob: [south, north], north: [bob, ann] and south: [ann, bob], the
// applicants' favourite matching has ann at north and bob at south. Its one rotation swaps them.

#ifndef STEADYMATCH_CORE_STABLE_ROTATIONS_H_
#define STEADYMATCH_CORE_STABLE_ROTATIONS_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/base/macros.h"
#include "steadymatch/core/market/side.h"

namespace steadymatch {

using Rotation = int32_t;

// One applicant's part in a rotation.
struct Step {
  Agent applicant;
  // In her own list: the program that she leaves, and the one that she goes to.
  Entry from;
  Entry to;
  // In the list of her new program: its worst admitted applicant after the rotation.
  Entry cutoff_entry;
};

// In an order in which they can be applied, starting from the applicant-optimal matching. Within
// a rotation, each step leads to the program that the next one leaves.
class Rotations {
 public:
  Rotation size() const { return static_cast<Rotation>(first_step_.size()) - 1; }
  bool empty() const { return size() == 0; }
  std::span<const Step> operator[](Rotation rotation) const {
    return {steps_.data() + first_step_[rotation], steps_.data() + first_step_[rotation + 1]};
  }
  std::span<const Step> all_steps() const { return steps_; }

  void Add(std::span<const Step> steps) {
    ABSL_ASSERT(steps.size() >= 2);
    ABSL_ASSERT(std::ranges::all_of(steps, [](const Step& step) { return step.from < step.to; }));
    steps_.insert(steps_.end(), steps.begin(), steps.end());
    first_step_.push_back(static_cast<int32_t>(steps_.size()));
  }
  // Reverses the order of the rotations, and of the steps within each.
  void Reverse() {
    std::ranges::reverse(steps_);
    std::ranges::reverse(first_step_);
    for (int32_t& first : first_step_) first = static_cast<int32_t>(steps_.size()) - first;
  }
  void Clear() {
    steps_.clear();
    first_step_.resize(1);
  }

  size_t MemoryBytes() const { return BytesOf(steps_, first_step_); }

 private:
  std::vector<Step> steps_;
  std::vector<int32_t> first_step_ = {0};
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_ROTATIONS_H_
