// The one judge of whether a matching is feasible and stable in a round. It knows nothing of how
// the matching was found, so the solvers' debug checks use it too.
//
// Feasible: every pair is listed, neither of the two has left, and no program is above its
// capacity. Stable: besides, every pair is acceptable, and no pair blocks. Blocking: an acceptable
// pair, not matched, in which each has room or would strictly gain in cost.
//
// A program may be above its capacity all the same, if it was overbooked or lost seats. It then
// holds extra seats, and is judged as a full program of that larger size. With reserves, that is
// the size at which it would choose its whole cohort, though it may hold them in fewer seats.
//
// Rules change whom a program would admit. With reserves, it is whom it would choose from its
// cohort and her. In a shared cap that is full, a free seat is only for one who is in the cap
// already, or whom it ranks above someone who is (Abraham, Irving and Manlove, J. Discrete
// Algorithms 5(1), 2007). A matching that overloads a cap is not stable.
//
// A couple blocks with a pair of places that it prefers, if each program would choose its member
// from its cohort and her; one program must choose both at once (Kojima, Pathak and Roth, Q. J.
// Econ. 128(4), 2013). A couple whose places are not a pair on its list would rather have none.
//
// Winning a tie is no gain, so stability does not depend on the tie-break. The solvers find
// matchings that are stable under the tie-break too, which is more.

#ifndef STEADYMATCH_CORE_ROUND_AUDIT_H_
#define STEADYMATCH_CORE_ROUND_AUDIT_H_

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/round/reserve_seats.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {

using SeatsByProgram = std::map<Agent, int32_t>;

// 0 for a program that is left out.
inline int32_t SeatsAt(const SeatsByProgram& seats, Agent program) {
  const auto found = seats.find(program);
  return found == seats.end() ? 0 : found->second;
}

// The applicant's entry for the program. If the two cannot be matched in this round, the error says
// why.
absl::StatusOr<Entry> FindFeasiblePair(const Round& round, Agent applicant, Agent program);

// What a program would say, as things stand, to an applicant who asked for a seat.
enum class ProgramAnswer {
  kAdmits,     // It has a free seat, or has admitted someone whom it ranks lower.
  kTied,       // It is full, and ranks her level with the last that it admitted.
  kOutranked,  // It is full of applicants whom it ranks higher.
  kNoSeats,    // None at all, or only exclusive ones for other groups.
};

struct BlockingCouple {
  int32_t couple;
  int32_t position;  // In its list.
};

// All in rising order. Pairs are applicants' entries.
struct Instabilities {
  int64_t blocking_count() const {
    return std::ssize(blocking_pairs) + std::ssize(blocking_couples);
  }
  bool stable() const {
    return blocking_count() == 0 && unacceptable_pairs.empty() && !overloads_a_cap;
  }

  std::vector<Entry> blocking_pairs;  // Of singles.
  std::vector<BlockingCouple> blocking_couples;
  std::vector<Entry> unacceptable_pairs;  // Matched, though one would rather stay unmatched.
  bool overloads_a_cap = false;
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
  // Its capacity with its extra seats. Beside exclusive reserves it can have both extra seats and
  // empty ones.
  int32_t seats(Agent program) const {
    if (HasReserves(program)) return held_seats().seats(program);
    return std::max(round_.capacity(Role::kProgram, program), admitted(program));
  }
  // How far above its capacity the size is at which it is judged.
  int32_t judged_extra_seats(Agent program) const {
    if (!HasReserves(program)) return extra_seats(program);
    return reserve_seats_->seats(program) - round_.capacity(Role::kProgram, program);
  }
  int32_t empty_seats(Agent program) const { return seats(program) - admitted(program); }
  int32_t extra_seats(Agent program) const {
    return seats(program) - round_.capacity(Role::kProgram, program);
  }
  // The empty seats that are not exclusive.
  int32_t spare_seats(Agent program) const;
  // The rank of the last applicant that it admitted; 0 if it admitted nobody.
  int32_t cutoff_rank(Agent program) const { return cohorts_[program].worst_rank; }

  // Both REQUIRE a market with reserves. Stability is judged by the first, in which programs seat
  // their cohorts as they would choose them. Seats are counted by the second.
  const ReserveSeats& reserve_seats() const { return *reserve_seats_; }
  const ReserveSeats& held_seats() const { return held_seats_ ? *held_seats_ : *reserve_seats_; }
  // The reserve whose seat she holds as a member of its group, or null.
  const Reserve* ReserveOf(Agent applicant) const;

  int32_t cap_load(Agent cap) const { return cap_cohorts_[cap].size; }
  int32_t cap_room(Agent cap) const {
    return round_.market().rules().shared_caps[cap].capacity - cap_load(cap);
  }
  int32_t cap_cutoff_rank(Agent cap) const { return cap_cohorts_[cap].worst_rank; }

  // Each program that holds more applicants than its capacity and the extra seats that are
  // `allowed`, in words. core/round/breaches.h finds what the rules forbid.
  std::vector<std::string> FindExcesses(const SeatsByProgram& allowed = {}) const;
  bool HasOnlyFeasiblePairs() const;
  bool IsFeasible() const {
    return HasOnlyFeasiblePairs() && FindExtraSeats().empty() && !OverloadsACap();
  }

  // The rest REQUIRES feasible pairs.

  // Of the programs that have any.
  SeatsByProgram FindExtraSeats() const;
  // The round's departures, with each capacity raised to the size at which it is judged.
  Departures WithExtraSeatsAsCapacity() const;

  // For an acceptable pair, given by the applicant's entry.
  ProgramAnswer AnswerTo(Entry entry) const;
  // Whether it would admit her if winning a tie were enough.
  bool AdmitsUnderTieBreak(Entry entry) const;
  // For acceptable places: whether both would be had. Whoever is there already is.
  bool AdmitsCouple(int32_t couple, const Places& places) const {
    return AdmitsCouple(couple, places, /*tie_break_decides=*/false);
  }
  // Whether a single would rather be there than where she is, and it would admit her.
  bool Blocks(Entry entry) const;
  // Whether the answer is the shared cap's: the program has a free seat, and the cap has none.
  bool CapAnswers(Entry entry) const;
  Instabilities FindInstabilities() const;
  // Stable, even if winning a tie counts as a gain.
  bool IsStableUnderTieBreak() const;

 private:
  struct Cohort {
    int32_t size = 0;
    int32_t worst_rank = 0;
    Entry worst_entry = kUnplaced;         // In the program's list, or a position in the cap's.
    Entry second_worst_entry = kUnplaced;  // Of a program only.
  };

  bool HasReserves(Agent program) const {
    return reserve_seats_ && round_.market().rules().of(program).has_reserves();
  }
  bool OverloadsACap() const;
  ProgramAnswer AnswerOfBlocks(Agent program, Entry mirror) const;
  bool AdmitsCouple(int32_t couple, const Places& places, bool tie_break_decides) const;
  bool AdmitsBothAtOneProgram(const Places& places, bool tie_break_decides) const;
  void AddInstabilitiesOfCouples(bool tie_break_decides, Instabilities& found) const;

  const Round& round_;
  const Matching& matching_;
  std::vector<Cohort> cohorts_;  // By program.
  std::vector<Cohort> cap_cohorts_;
  std::optional<ReserveSeats> reserve_seats_;
  std::optional<ReserveSeats> held_seats_;  // Only if they can differ.
};

// What every stable goal and policy promises of its result.
bool IsFeasibleAndStableUnderTieBreak(const Round& round, const Matching& matching);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_AUDIT_H_
