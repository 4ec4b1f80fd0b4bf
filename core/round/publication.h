// A matching as it stands in a round, with its waiting lists.
//
// An applicant waits at a program if the pair is acceptable, she is not settled, and she is
// unplaced or strictly prefers it to her place. So she waits at the start of her own list, and one
// number for each applicant holds all waiting lists.
//
//   ann's list    north  (south  kiln)  loom      The brackets are a tie, and she is at kiln. She
//   she waits       x                             waits at north alone: her wanted entries end at
//                                                 south's.
//
// The members of a whole couple wait only together, for the pairs that it prefers. They have no
// wanted entries.

#ifndef STEADYMATCH_CORE_ROUND_PUBLICATION_H_
#define STEADYMATCH_CORE_ROUND_PUBLICATION_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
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

enum class Coupling : uint8_t { kSingle, kInCouple, kSettledInCouple };

// It holds no reference to its round. Making one takes time linear in the agents and the waiting.
struct Publication {
  // REQUIRES feasible pairs.
  Publication(const Round& round, Matching published);

  // For a link in a program's list.
  bool Waits(Link link) const { return link.mirror < wanted_end[link.partner]; }

  bool IsInCouple(Agent applicant) const {
    return !coupling.empty() && coupling[applicant] != Coupling::kSingle;
  }
  // For a link in a program's list: the position of the best pair that would move her there, that
  // her couple prefers, and that is `attainable`. None for a single.
  std::optional<int32_t> BestAwaitedPair(const Market& market, Link link,
                                         absl::FunctionRef<bool(const Places&)> attainable) const;

  size_t MemoryBytes() const;

  // By applicant.
  Matching matching;
  std::vector<Agent> program;  // That of her place, or kNobody; quicker to read than her list.
  std::vector<Entry> wanted_end;
  std::vector<Coupling> coupling;  // Empty without couples.
  // By program. Nobody waits before `first_waiting`, an entry of its list.
  std::vector<Entry> first_waiting;
  std::vector<int32_t> admitted;
  Cohorts cohorts;
  // By shared cap.
  std::vector<int32_t> cap_load;
};

struct Waiter {
  Agent applicant;
  Entry entry;     // In her list.
  int32_t choice;  // Its rank there, or that of her couple's best pair with it.
  // From 1. WaitingOrder::kFewestMoves decides a tie only when a seat comes free, so its members
  // share a position.
  int32_t position;
};

// Whoever is next comes first.
std::vector<Waiter> WaitingListAt(const Market& market, const Publication& published, Agent program,
                                  WaitingOrder order);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_PUBLICATION_H_
