// A minimum-cut problem with real weights. They are rounded to 2^-100 of their total, and the cut
// itself is exact.

#ifndef STEADYMATCH_CORE_ROBUST_SOLVERS_REAL_CUT_H_
#define STEADYMATCH_CORE_ROBUST_SOLVERS_REAL_CUT_H_

#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/graph/min_cut.h"

namespace steadymatch {

class RealCut {
 public:
  // Returns the first new node. The requirements count from it.
  Node AddNodes(Node count, std::span<const Requirement> requirements);

  void AddWeight(Node node, double weight) { weights_[node] += weight; }

  // Choosing both nodes lowers the total by `gain`, which must not be negative.
  void AddJointGain(Node first, Node second, double gain) {
    joint_gains_.push_back({first, second, gain});
  }

  absl::StatusOr<std::vector<Membership>> Solve(Work& work) const;

 private:
  struct JointGain {
    Node first;
    Node second;
    double gain;
  };

  std::vector<double> weights_;
  std::vector<Requirement> requirements_;
  std::vector<JointGain> joint_gains_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SOLVERS_REAL_CUT_H_
