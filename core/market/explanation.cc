#include "steadymatch/core/market/explanation.h"

#include <algorithm>
#include <limits>

#include "steadymatch/core/market/statistics.h"

namespace steadymatch {

std::vector<MissedProgram> ExplainMisses(const Market& market, const Matching& matching,
                                         const Departures& departures, Agent applicant) {
  const Side& applicants = market.applicants();
  const Occupancy occupancy(market, matching, departures);
  const Entry own = matching[applicant];
  const int32_t own_choice =
      own == kUnplaced ? std::numeric_limits<int32_t>::max() : applicants.rank[own];

  std::vector<MissedProgram> missed;
  const auto consider = [&](Agent program, int32_t choice, int32_t rank, bool acceptable) {
    if (choice > own_choice) return;
    const int32_t cutoff = occupancy.cutoff_rank[program];
    const int32_t capacity = occupancy.capacities.programs[program];
    const bool full = occupancy.empty_seats(program) == 0;
    const MissReason reason = [&] {
      if (std::ranges::binary_search(departures.programs, program)) return MissReason::kProgramLeft;
      if (rank == 0) return MissReason::kNotListed;
      if (!acceptable) return MissReason::kUnacceptable;
      if (capacity == 0) return MissReason::kNoSeats;
      if (full && rank > cutoff) return MissReason::kOutranked;
      if (full && rank == cutoff) return MissReason::kLostTie;
      return choice == own_choice ? MissReason::kEquallyLiked : MissReason::kBlockingPair;
    }();
    missed.push_back({program, choice, reason, rank, cutoff, capacity});
  };

  for (Entry entry = applicants.begin[applicant]; entry < applicants.end(applicant); ++entry) {
    if (entry == own) continue;
    const auto [program, mirror] = applicants.links[entry];
    consider(program, applicants.rank[entry], market.programs().rank[mirror],
             entry < applicants.acceptable_end[applicant]);
  }
  for (const OneSidedEntry& entry : market.OneSidedEntriesOf(applicant)) {
    consider(entry.program, entry.rank, 0, false);
  }
  std::ranges::stable_sort(missed, {}, &MissedProgram::choice);
  return missed;
}

}  // namespace steadymatch
