// One side of a market: its agents and their lists, laid end to end in flat arrays.
//
// Only listed pairs have entries, one on each side. An agent's entries are its acceptable pairs in
// strict order, then its unacceptable ones in strict order. So among acceptable pairs, "prefers" is
// "has a lower entry".

#ifndef STEADYMATCH_CORE_MARKET_SIDE_H_
#define STEADYMATCH_CORE_MARKET_SIDE_H_

#include <cstdint>
#include <vector>

#include "steadymatch/core/base/numbers.h"
#include "steadymatch/core/market/role.h"

namespace steadymatch {

// Agents are numbered in the order of their ids, so that the order of the input affects nothing.
using Agent = int32_t;
// A position in a side's arrays of entries.
using Entry = int32_t;
// In millionths.
using Cost = int64_t;

inline constexpr Cost kCostUnit = 1'000'000;
inline constexpr Agent kNobody = -1;
inline constexpr Entry kUnplaced = -1;

// For each applicant, the entry of her program in her own list, or kUnplaced.
using Matching = std::vector<Entry>;

inline double ToDouble(Cost cost) { return static_cast<double>(cost) / kCostUnit; }

struct Link {
  Agent partner;
  Entry mirror;  // The same pair in the partner's list.
};

struct Side {
  Agent size() const { return static_cast<Agent>(capacity.size()); }
  Entry end(Agent agent) const { return begin[agent + 1]; }

  // By agent.
  std::vector<Entry> begin;  // With one more at the end.
  std::vector<Entry> acceptable_end;
  std::vector<int32_t> capacity;  // 1 for an applicant; 0 for anyone who has left.
  std::vector<Cost> unmatched_cost;

  // By entry.
  std::vector<Link> links;
  std::vector<Cost> cost;  // After scaling, which may make different costs equal.
  // 1 for the best in the list as submitted, 2 for the next best, and so on. Equal ranks are a tie.
  std::vector<int32_t> rank;
  // If not, equal ranks need not be looked for, which spares reading them.
  bool may_have_ties = true;

  double weight = 1;
  // The two sides' weights as the smallest whole numbers in the same ratio.
  int64_t whole_weight = 1;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_SIDE_H_
