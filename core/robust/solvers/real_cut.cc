#include "steadymatch/core/robust/solvers/real_cut.h"

#include <cmath>
#include <utility>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {

Node RealCut::AddNodes(Node count, std::span<const Requirement> requirements) {
  const auto first = static_cast<Node>(weights_.size());
  weights_.resize(first + count);
  for (const auto& [tail, head] : requirements)
    requirements_.push_back({first + tail, first + head});
  return first;
}

absl::StatusOr<std::vector<Membership>> RealCut::Solve(Work& work) const {
  double total = 0;
  for (const double weight : weights_) total += std::abs(weight);
  for (const JointGain& joint : joint_gains_) total += joint.gain;
  const int exponent = total > 0 ? 100 - std::ilogb(total) : 0;
  const auto whole = [&](double weight) {
    return static_cast<Int128>(std::ldexp(weight, exponent));
  };

  std::vector<Int128> weights;
  weights.reserve(weights_.size());
  for (const double weight : weights_) weights.push_back(whole(weight));
  // The first node is given the gain, and pays it back unless the second is chosen too.
  std::vector<Penalty> penalties;
  for (const auto& [first, second, gain] : joint_gains_) {
    weights[first] -= whole(gain);
    penalties.push_back({first, second, whole(gain)});
  }
  ASSIGN_OR_RETURN(MinCut cut, SolveMinCut(weights, requirements_, penalties, work));
  return std::move(cut.membership);
}

}  // namespace steadymatch
