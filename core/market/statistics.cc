#include "steadymatch/core/market/statistics.h"

#include <algorithm>

namespace steadymatch {

Occupancy::Occupancy(const Market& market, const Matching& matching, const Departures& departures)
    : capacities(market.applicants(), market.programs(), departures),
      admitted(market.programs().size()),
      cutoff_rank(market.programs().size()) {
  for (const Entry entry : matching) {
    if (entry == kUnplaced) continue;
    const auto [program, mirror] = market.applicants().links[entry];
    ++admitted[program];
    cutoff_rank[program] = std::max(cutoff_rank[program], market.programs().rank[mirror]);
  }
}

Statistics StatisticsOf(const Market& market, const Matching& matching,
                        const Occupancy& occupancy) {
  Statistics statistics;
  for (Agent applicant = 0; applicant < market.applicants().size(); ++applicant) {
    if (occupancy.capacities.applicants[applicant] == 0) continue;
    const Entry entry = matching[applicant];
    statistics.cost.applicants += market.Power(market.ApplicantCost(applicant, entry));
    if (entry == kUnplaced) {
      ++statistics.unplaced;
      continue;
    }
    ++statistics.placed;
    statistics.cost.programs += market.Power(market.ProgramCost(entry));
    const size_t choice = market.applicants().rank[entry];
    if (statistics.choice_counts.size() < choice) statistics.choice_counts.resize(choice);
    ++statistics.choice_counts[choice - 1];
  }
  for (Agent program = 0; program < market.programs().size(); ++program) {
    const int32_t empty = occupancy.empty_seats(program);
    statistics.empty_seats += empty;
    statistics.cost.programs += empty * market.Power(market.programs().unmatched_cost[program]);
  }
  for (const Role role : kRoles) statistics.cost[role] *= market.side(role).weight;
  return statistics;
}

std::vector<Entry> BlockingPairs(const Market& market, const Matching& matching,
                                 const Occupancy& occupancy) {
  const Side& applicants = market.applicants();
  std::vector<Entry> pairs;
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (occupancy.capacities.applicants[applicant] == 0) continue;
    const Entry own = matching[applicant];
    for (Entry entry = applicants.begin[applicant]; entry < applicants.acceptable_end[applicant];
         ++entry) {
      if (own != kUnplaced && applicants.rank[entry] >= applicants.rank[own]) break;
      const auto [program, mirror] = applicants.links[entry];
      if (occupancy.empty_seats(program) > 0 ||
          market.programs().rank[mirror] < occupancy.cutoff_rank[program]) {
        pairs.push_back(entry);
      }
    }
  }
  return pairs;
}

std::vector<Entry> UnacceptablePairs(const Market& market, const Matching& matching) {
  std::vector<Entry> pairs;
  for (Agent applicant = 0; applicant < std::ssize(matching); ++applicant) {
    const Entry entry = matching[applicant];
    if (entry >= market.applicants().acceptable_end[applicant]) pairs.push_back(entry);
  }
  return pairs;
}

bool IsStable(const Market& market, const Matching& matching, const Occupancy& occupancy) {
  const Side& applicants = market.applicants();
  std::vector<Entry> worst_admitted(market.programs().size(), kUnplaced);
  for (const Entry entry : matching) {
    if (entry == kUnplaced) continue;
    const auto [program, mirror] = applicants.links[entry];
    worst_admitted[program] = std::max(worst_admitted[program], mirror);
  }
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (occupancy.capacities.applicants[applicant] == 0) continue;
    const Entry end = applicants.acceptable_end[applicant];
    if (matching[applicant] >= end) return false;
    for (Entry entry = applicants.begin[applicant]; entry < end && entry != matching[applicant];
         ++entry) {
      const auto [program, mirror] = applicants.links[entry];
      if (occupancy.empty_seats(program) > 0 || mirror < worst_admitted[program]) return false;
    }
  }
  return true;
}

}  // namespace steadymatch
