// For each applicant, or each seat: the distribution of its cost in the scenario optima, over the
// scenarios in which it stays. The squared norm keeps three moments; L1 keeps the distribution.

#ifndef STEADYMATCH_CORE_ROBUST_SCORING_IDEAL_COSTS_H_
#define STEADYMATCH_CORE_ROBUST_SCORING_IDEAL_COSTS_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

class IdealCosts {
 public:
  class Builder;

  // The sum over scenarios of probability * |promised - ideal|, squared unless the norm is L1.
  // Takes constant time, or logarithmic under L1.
  double Regret(int32_t index, Cost promised) const {
    if (norm_ == Norm::kL1) return RegretUnderL1(index, promised);
    const Moments& moments = moments_[index];
    const double gap = ToDouble(promised - moments.centre);
    return std::max(0.0, gap * (moments.mass * gap - 2 * moments.first) + moments.second);
  }

  // Regret(to) - Regret(from), without the cancellation of computing it so.
  double RegretChange(int32_t index, Cost from, Cost to) const;

  size_t MemoryBytes() const;

 private:
  // Centred on the cost when nobody leaves, which keeps the sums small.
  struct Moments {
    Cost centre = 0;
    double mass = 0;
    double first = 0;
    double second = 0;
  };
  // One value of a distribution, with the sums over it and all lower ones.
  struct Point {
    Cost cost;
    double mass_so_far;
    double first_so_far;
  };

  double RegretUnderL1(int32_t index, Cost promised) const;
  std::span<const Point> PointsOf(int32_t index) const;

  Norm norm_ = Norm::kL2;
  std::vector<Moments> moments_;
  std::vector<size_t> first_point_;
  std::vector<Point> points_;
};

class IdealCosts::Builder {
 public:
  Builder(Norm norm, std::span<const Cost> centres);

  // Records a scenario in which the cost may differ from the centre.
  void Add(int32_t index, Cost cost, double probability) {
    Moments& moments = result_.moments_[index];
    const double gap = static_cast<double>(cost - moments.centre) * (1.0 / kCostUnit);
    moments.first += probability * gap;
    moments.second += probability * gap * gap;
    if (result_.norm_ == Norm::kL1) masses_[{index, cost}] += probability;
  }

  // What the distributions of L1 take, until Build() is done. They can outgrow the market.
  size_t DistributionBytes() const { return 96 * masses_.size(); }

  // Whatever part of `stays` was not added belongs to the centre.
  IdealCosts Build(std::span<const double> stays) &&;

 private:
  IdealCosts result_;
  absl::flat_hash_map<std::pair<int32_t, Cost>, double> masses_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SCORING_IDEAL_COSTS_H_
