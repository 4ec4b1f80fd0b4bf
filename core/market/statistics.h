// Facts about any matching, stable or not, in the market that some departures leave.

#ifndef STEADYMATCH_CORE_MARKET_STATISTICS_H_
#define STEADYMATCH_CORE_MARKET_STATISTICS_H_

#include <cstdint>
#include <vector>

#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

// How far each program is filled. The matching must fit the capacities that `departures` leaves.
struct Occupancy {
  Occupancy(const Market& market, const Matching& matching, const Departures& departures);

  int32_t empty_seats(Agent program) const {
    return capacities.programs[program] - admitted[program];
  }

  Capacities capacities;
  // By program.
  std::vector<int32_t> admitted;
  std::vector<int32_t> cutoff_rank;  // Of the worst admitted applicant; 0 if there is none.
};

struct Statistics {
  double social_cost() const { return cost.applicants + cost.programs; }

  int32_t placed = 0;
  int32_t unplaced = 0;
  int64_t empty_seats = 0;
  std::vector<int32_t> choice_counts;  // From the first choice on.
  BySide<double> cost = {0, 0};
};

Statistics StatisticsOf(const Market& market, const Matching& matching, const Occupancy& occupancy);

// The acceptable pairs in which each has room or would strictly gain, as applicants' entries in
// rising order. Winning a tie is no gain.
std::vector<Entry> BlockingPairs(const Market& market, const Matching& matching,
                                 const Occupancy& occupancy);

// The matched pairs in which one would rather stay unmatched, as applicants' entries in rising
// order.
std::vector<Entry> UnacceptablePairs(const Market& market, const Matching& matching);

// Stability under the market's strict order, in which winning a tie does count.
bool IsStable(const Market& market, const Matching& matching, const Occupancy& occupancy);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_STATISTICS_H_
