// A market's listed pairs as an assignment problem: applicants are rows and programs are columns.

#ifndef STEADYMATCH_CORE_RELAXED_PAIRING_H_
#define STEADYMATCH_CORE_RELAXED_PAIRING_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "steadymatch/core/graph/assignment.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

struct Pairing {
  explicit Pairing(const Market& market) {
    const size_t pairs = market.applicants().links.size();
    problem.edge_columns.reserve(pairs);
    problem.edge_costs.reserve(pairs);
    entries.reserve(pairs);
  }

  void Add(const Market& market, Entry entry, AssignmentCost cost) {
    problem.AddEdge(market.ProgramOf(entry), cost);
    entries.push_back(entry);
  }

  Matching MatchingOf(const Assignment& assignment) const {
    Matching matching;
    matching.reserve(assignment.edges.size());
    for (const int32_t edge : assignment.edges) {
      matching.push_back(edge == kUnassigned ? kUnplaced : entries[edge]);
    }
    return matching;
  }

  AssignmentProblem problem;
  std::vector<Entry> entries;  // By edge.
};

// Turns terms of an objective into whole numbers. Each term is converted before any is subtracted
// from another, so that a cost of 0.1 keeps its digits beside an unmatched cost of a million.
class FixedPoint {
 public:
  // No sum of terms on one edge may exceed `bound` in size.
  FixedPoint(const Market& market, double bound) {
    int exponent = 0;
    std::frexp(bound, &exponent);
    const int bits = AssignmentCostBits(market.applicants().size());
    // The limit keeps the scale finite.
    scale_ = std::ldexp(1, std::min(bits - kLowBits - exponent, 1000));
  }

  AssignmentCost operator()(double term) const {
    // In two halves, which is several times faster than the compiler's conversion.
    const double scaled = term * scale_;
    const auto high = static_cast<int64_t>(scaled);
    const auto low = static_cast<int64_t>((scaled - static_cast<double>(high)) * kLowUnit);
    return AssignmentCost{high} * kLowUnit + low;
  }

 private:
  static constexpr int kLowBits = 62;
  static constexpr int64_t kLowUnit = int64_t{1} << kLowBits;

  double scale_;
};

// The largest cost on a side, unmatched costs included.
inline Cost LargestCost(const Side& side) {
  Cost largest = 0;
  for (const Cost cost : side.cost) largest = std::max(largest, cost);
  for (const Cost cost : side.unmatched_cost) largest = std::max(largest, cost);
  return largest;
}

// What a pair adds to the social cost, times `share`, against leaving the applicant unplaced and
// the seat empty.
inline AssignmentCost SocialCostChange(const Market& market, Agent applicant, Entry entry,
                                       double share, const FixedPoint& fixed) {
  const auto change = [&](const Side& side, Agent agent, Cost cost) {
    const double weight = share * side.weight;
    return fixed(weight * market.Power(cost)) -
           fixed(weight * market.Power(side.unmatched_cost[agent]));
  };
  return change(market.applicants(), applicant, market.applicants().cost[entry]) +
         change(market.programs(), market.ProgramOf(entry), market.ProgramCost(entry));
}

// No pair changes the social cost by more than this.
inline double SocialCostBound(const Market& market) {
  return market.applicants().weight * market.Power(LargestCost(market.applicants())) +
         market.programs().weight * market.Power(LargestCost(market.programs()));
}

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_RELAXED_PAIRING_H_
