#include "steadymatch/core/robust/frontier.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {
namespace {

// Objectives that differ by a smaller share differ only by rounding.
constexpr double kRoundingShare = 1e-13;

struct SolvedPoint {
  double nu;
  Matching matching;
  Score score;
};

// Where `right` becomes the better one, if it has the lesser slope.
std::optional<double> Crossing(const Score& left, const Score& right) {
  const double more_regret = right.expected_regret() - left.expected_regret();
  const double less_cost = left.expected_cost() - right.expected_cost();
  if (more_regret + less_cost <= 0) return std::nullopt;
  return more_regret / (more_regret + less_cost);
}

// Where the true optimum may lie furthest below the lines that are known: the next nu to solve.
struct Doubt {
  double nu = 0;
  double gap = 0;
  size_t position = 0;
};

// The least objective is concave, so between two solved points it is no lower than their chord.
Doubt LargestDoubt(const std::vector<SolvedPoint>& points) {
  Doubt largest;
  for (size_t i = 1; i < points.size(); ++i) {
    const SolvedPoint& left = points[i - 1];
    const SolvedPoint& right = points[i];
    const std::optional<double> nu = Crossing(left.score, right.score);
    if (!nu || *nu <= left.nu || *nu >= right.nu) continue;
    const double share = (*nu - left.nu) / (right.nu - left.nu);
    const double chord = (1 - share) * left.score.At(left.nu) + share * right.score.At(right.nu);
    const double known = left.score.At(*nu);
    if (known - chord > std::max(largest.gap, kRoundingShare) * known) {
      largest = {*nu, (known - chord) / known, i};
    }
  }
  return largest;
}

bool IsClearlyBelow(const Score& lower, const Score& upper, double nu) {
  return lower.At(nu) < upper.At(nu) * (1 - kRoundingShare);
}

// Drops the lines that are best at a single point or nowhere.
std::vector<Frontier::Segment> LowerEnvelope(std::vector<SolvedPoint> points) {
  std::vector<Frontier::Segment> segments;
  for (SolvedPoint& point : points) {
    if (!segments.empty() && !IsClearlyBelow(point.score, segments.back().score, 1)) continue;
    while (!segments.empty() &&
           !IsClearlyBelow(segments.back().score, point.score, segments.back().nu_min)) {
      segments.pop_back();
    }
    double from = 0;
    if (!segments.empty()) {
      from = Crossing(segments.back().score, point.score).value_or(1);
      segments.back().nu_max = from;
    }
    segments.push_back({from, 1, std::move(point.matching), point.score});
  }
  return segments;
}

}  // namespace

double Frontier::ObjectiveAt(double nu) const {
  double least = segments.front().score.At(nu);
  for (const Segment& segment : segments) least = std::min(least, segment.score.At(nu));
  return least;
}

absl::StatusOr<Frontier> TraceFrontier(const Market& market, const Outlook& outlook,
                                       absl::FunctionRef<absl::StatusOr<Matching>(double nu)> solve,
                                       const FrontierLimits& limits, Work& work) {
  std::vector<SolvedPoint> points;
  const auto solve_at = [&](double nu, size_t position) -> absl::Status {
    RETURN_IF_ERROR(work.Check());
    RETURN_IF_ERROR(
        work.CheckMemory((points.size() + 1) * market.applicants().size() * sizeof(Entry),
                         "the matchings of the frontier"));
    ASSIGN_OR_RETURN(Matching matching, solve(nu));
    const Score score = ScoreOf(market, outlook, matching);
    points.insert(points.begin() + static_cast<ptrdiff_t>(position),
                  {nu, std::move(matching), score});
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(solve_at(0, 0));
  RETURN_IF_ERROR(solve_at(1, 1));
  Doubt doubt = LargestDoubt(points);
  for (; doubt.gap > limits.tolerance && std::ssize(points) < limits.max_points;
       doubt = LargestDoubt(points)) {
    RETURN_IF_ERROR(solve_at(doubt.nu, doubt.position));
  }
  Frontier frontier{.gap = doubt.gap};
  for (const SolvedPoint& point : points) frontier.solved_at.push_back(point.nu);
  frontier.segments = LowerEnvelope(std::move(points));
  return frontier;
}

}  // namespace steadymatch
