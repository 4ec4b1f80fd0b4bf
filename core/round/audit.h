// The one judge of whether a matching is feasible and stable in a round. It knows nothing of how
// the matching was found, so the solvers' debug checks use it too.
//
// Feasible: every pair is listed, neither of the two has left, and no program is above its
// capacity. Stable: besides, every pair is acceptable, and no pair blocks. Blocking: an acceptable
// pair, not matched, in which each has room or would strictly gain in cost.
//
// A program may be above its capacity all the same, if it was overbooked or lost seats. It then
// holds extra seats, and is judged as a full program of that larger size.
//
// Winning a tie is no gain, so stability does not depend on the tie-break. The solvers find
// matchings that are stable under the tie-break too, which is more.

#ifndef STEADYMATCH_CORE_ROUND_AUDIT_H_
#define STEADYMATCH_CORE_ROUND_AUDIT_H_

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {

using SeatsByProgram = std::map<Agent, int32_t>;

// The applicant's entry for the program. If the two cannot be matched in this round, the error says
// why.
absl::StatusOr<Entry> FindFeasiblePair(const Round& round, Agent applicant, Agent program);

// What a program would say, as things stand, to an applicant who asked for a seat.
enum class ProgramAnswer {
  kAdmits,     // It has a free seat, or has admitted someone whom it ranks lower.
  kTied,       // It is full, and ranks her level with the last that it admitted.
  kOutranked,  // It is full of applicants whom it ranks higher.
  kNoSeats,
};

// Both as applicants' entries, in rising order.
struct Instabilities {
  bool stable() const { return blocking_pairs.empty() && unacceptable_pairs.empty(); }

  std::vector<Entry> blocking_pairs;
  std::vector<Entry> unacceptable_pairs;  // Matched, though one would rather stay unmatched.
};

// A view: the round and the matching must outlive it. Making one takes time linear in the agents,
// and a verdict on stability in the list entries.
class Audit {
 public:
  Audit(const Round& round, const Matching& matching);

  const Round& round() const { return round_; }
  const Matching& matching() const { return matching_; }

  int32_t admitted(Agent program) const { return cohorts_[program].size; }
  // Negative for a program above its capacity.
  int32_t room(Agent program) const {
    return round_.capacity(Role::kProgram, program) - admitted(program);
  }
  int32_t empty_seats(Agent program) const { return std::max(room(program), 0); }
  int32_t extra_seats(Agent program) const { return std::max(-room(program), 0); }
  // The rank of the last applicant that it admitted; 0 if it admitted nobody.
  int32_t cutoff_rank(Agent program) const { return cohorts_[program].worst_rank; }

  // Each limit that the pairs together exceed by more than the extra seats that are `allowed`, in
  // words. With FindFeasiblePair, all of feasibility.
  std::vector<std::string> FindExcesses(const SeatsByProgram& allowed = {}) const;
  bool HasOnlyFeasiblePairs() const;
  bool IsFeasible() const { return HasOnlyFeasiblePairs() && FindExcesses().empty(); }

  // The rest REQUIRES feasible pairs.

  // Of the programs that have any.
  SeatsByProgram FindExtraSeats() const;
  // The round's departures, with each capacity raised by its extra seats.
  Departures WithExtraSeatsAsCapacity() const;

  // For an acceptable pair, given by the applicant's entry.
  ProgramAnswer AnswerTo(Entry entry) const;
  Instabilities FindInstabilities() const;
  // Stable, even if winning a tie counts as a gain.
  bool IsStableUnderTieBreak() const;

 private:
  struct Cohort {
    int32_t size = 0;
    int32_t worst_rank = 0;
    Entry worst_entry = kUnplaced;  // In the program's list.
  };

  const Round& round_;
  const Matching& matching_;
  std::vector<Cohort> cohorts_;  // By program.
};

// What every stable goal and policy promises of its result.
bool IsFeasibleAndStableUnderTieBreak(const Round& round, const Matching& matching);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_AUDIT_H_
