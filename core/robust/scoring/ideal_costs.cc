#include "steadymatch/core/robust/scoring/ideal_costs.h"

#include <algorithm>
#include <utility>

namespace steadymatch {

double IdealCosts::RegretUnderL1(int32_t index, Cost promised) const {
  const double gap = ToDouble(promised - moments_[index].centre);
  const std::span<const Point> points = PointsOf(index);
  const auto above = std::ranges::upper_bound(points, promised, {}, &Point::cost);
  const Point below = above == points.begin() ? Point{} : *std::prev(above);
  const Point& all = points.back();
  return std::max(0.0, gap * (2 * below.mass_so_far - all.mass_so_far) + all.first_so_far -
                           2 * below.first_so_far);
}

double IdealCosts::RegretChange(int32_t index, Cost from, Cost to) const {
  if (norm_ == Norm::kL1) return Regret(index, to) - Regret(index, from);
  const Moments& moments = moments_[index];
  return ToDouble(to - from) *
         (moments.mass * ToDouble(to + from - 2 * moments.centre) - 2 * moments.first);
}

size_t IdealCosts::MemoryBytes() const { return BytesOf(moments_, first_point_, points_); }

std::span<const IdealCosts::Point> IdealCosts::PointsOf(int32_t index) const {
  return {points_.data() + first_point_[index], points_.data() + first_point_[index + 1]};
}

IdealCosts::Builder::Builder(Norm norm, std::span<const Cost> centres) {
  result_.norm_ = norm;
  result_.moments_.reserve(centres.size());
  for (const Cost centre : centres) result_.moments_.push_back({.centre = centre});
}

IdealCosts IdealCosts::Builder::Build(std::span<const double> stays) && {
  std::vector<Moments>& moments = result_.moments_;
  for (size_t index = 0; index < moments.size(); ++index) moments[index].mass = stays[index];
  if (result_.norm_ == Norm::kL2) return std::move(result_);

  for (int32_t index = 0; index < std::ssize(moments); ++index) {
    masses_[{index, moments[index].centre}] = 0;
  }
  std::vector<std::pair<std::pair<int32_t, Cost>, double>> sorted(masses_.begin(), masses_.end());
  std::ranges::sort(sorted);
  result_.first_point_ = {0};
  for (auto first = sorted.begin(), end = first; first != sorted.end(); first = end) {
    const int32_t index = first->first.first;
    double at_centre = stays[index];
    for (; end != sorted.end() && end->first.first == index; ++end) at_centre -= end->second;
    Point point{};
    for (const auto& [key, added] : std::span(first, end)) {
      const Cost gap = key.second - moments[index].centre;
      const double mass = gap == 0 ? std::max(at_centre, 0.0) : added;
      point = {key.second, point.mass_so_far + mass, point.first_so_far + mass * ToDouble(gap)};
      result_.points_.push_back(point);
    }
    result_.first_point_.push_back(result_.points_.size());
  }
  return std::move(result_);
}

}  // namespace steadymatch
