// A matching as it stands in a round, with its waiting lists.
//
// An applicant waits at a program if the pair is acceptable, she is not settled, and she is
// unplaced or strictly prefers it to her place. So she waits at the start of her own list, and one
// number for each applicant holds all waiting lists.
//
//   ann's list    north  (south  kiln)  loom      The brackets are a tie, and she is at kiln. She
//   she waits       x                             waits at north alone: her wanted entries end at
//                                                 south's.

#ifndef STEADYMATCH_CORE_ROUND_PUBLICATION_H_
#define STEADYMATCH_CORE_ROUND_PUBLICATION_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "steadymatch/core/round/reserve_seats.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {

// Who comes first of the applicants that a program ranks level. steadymatch.v1.WaitingOrder
// describes these.
enum class WaitingOrder { kLottery, kReverseLottery, kFewestMoves };

// The end of the entries at which an applicant waits if she is at `place` and not settled.
inline Entry WantedEnd(const Side& applicants, Agent applicant, Entry place) {
  Entry end = applicants.acceptable_end[applicant];
  if (place == kUnplaced) return end;
  if (place < end && !applicants.may_have_ties) return place;
  end = std::min(end, place);
  while (end > applicants.begin[applicant] && applicants.rank[end - 1] >= applicants.rank[place]) {
    --end;
  }
  return end;
}

// It holds no reference to its round. Making one takes time linear in the agents and the waiting.
struct Publication {
  // REQUIRES feasible pairs.
  Publication(const Round& round, Matching published);

  // For a link in a program's list.
  bool Waits(Link link) const { return link.mirror < wanted_end[link.partner]; }

  size_t MemoryBytes() const;

  // By applicant.
  Matching matching;
  std::vector<Agent> program;  // That of her place, or kNobody; quicker to read than her list.
  std::vector<Entry> wanted_end;
  // By program. Nobody waits before `first_waiting`, an entry of its list.
  std::vector<Entry> first_waiting;
  std::vector<int32_t> admitted;
  Cohorts cohorts;
  // By shared cap.
  std::vector<int32_t> cap_load;
};

struct Waiter {
  Agent applicant;
  Entry entry;  // In her list.
  // From 1. WaitingOrder::kFewestMoves decides a tie only when a seat comes free, so its members
  // share a position.
  int32_t position;
};

// Whoever is next comes first.
std::vector<Waiter> WaitingListAt(const Market& market, const Publication& published, Agent program,
                                  WaitingOrder order);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_PUBLICATION_H_
