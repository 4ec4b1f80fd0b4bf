// The most that can be placed if each program's cut-off lies in a given range.
//
// In a stable matching, a program's cut-off is the best tie with someone who wants it in vain, or a
// place beyond its last tie if nobody does. It admits nobody after that tie, is full unless the
// cut-off is beyond, and whoever comes before the tie has this program or one as good. Conversely,
// any matching that keeps these three for some cut-offs is stable. For given cut-offs they describe
// a flow, so only the cut-offs are hard to choose.
//
// With ranges, only what holds throughout them is asked. The largest such matching bounds the
// stable ones, and may itself have blocking pairs. By the theorem of Mendelsohn and Dulmage (Canad.
// J. Math. 10, 1958), size, applicants and programs can be satisfied one after the other.

#ifndef STEADYMATCH_CORE_MOST_PLACED_RELAXATION_H_
#define STEADYMATCH_CORE_MOST_PLACED_RELAXATION_H_

#include <cstdint>
#include <vector>

#include "steadymatch/core/exact/effort.h"
#include "steadymatch/core/exact/narrowing.h"
#include "steadymatch/core/most_placed/chains.h"

namespace steadymatch {

struct CutoffRange {
  Tie strictest;
  Tie loosest;
};
using CutoffRanges = std::vector<CutoffRange>;  // By program.

// A matching that is as large as the ranges allow, and the pairs that they leave.
struct Relaxation {
  CutoffRanges ranges;
  OpenPairs open;
  Programs places;
  int32_t placed = 0;
};

// Where one program stands in a relaxation's matching.
struct CutoffStanding {
  bool is_blocked() const { return best_refused < worst_admitted; }

  Tie best_refused;
  Tie worst_admitted;  // Beyond the last tie, if it has a free seat.
};

// The first argument must outlive it. REQUIRES a round without couples.
class Relaxer {
 public:
  // `possible` is from narrowing with ties.
  Relaxer(const Bidders& bidders, const OptionSet& possible);

  // With any cut-offs, and not yet solved.
  const Relaxation& widest() const { return widest_; }

  // Narrows the ranges as far as they imply, and solves from the places that it has. Returns false
  // if no stable matching in the ranges places `at_least`.
  bool Solve(Relaxation& relaxation, int32_t at_least, Effort& effort);
  // The same, but takes the ranges as they are. Their matchings are stable if each is one tie.
  bool SolveWithin(Relaxation& relaxation, int32_t at_least, Effort& effort);

  std::vector<CutoffStanding> StandingsIn(const Relaxation& relaxation) const;
  Programs PlacesOf(const Choices& choices) const;
  Choices ChoicesIn(const Relaxation& relaxation) const;

 private:
  struct Demand {
    int32_t may_come = 0;
    int32_t surely_want = 0;  // Have nothing else as good.
  };
  enum class Narrowed { kNothing, kSome, kToNothing };

  Tie Beyond(Agent program) const { return widest_.ranges[program].loosest; }
  void DropExcludedPairs(Relaxation& relaxation);
  Narrowed NarrowRanges(CutoffRanges& ranges) const;
  bool SolveFlow(Relaxation& relaxation, int32_t at_least, Effort& effort);
  void PlaceMost(Relaxation& relaxation);
  bool PlaceThoseWhoClear(Relaxation& relaxation);
  bool FillThoseThatRefuse(Relaxation& relaxation);
  void CountFreeSeats(const Programs& places);

  const Bidders& bidders_;
  Relaxation widest_;

  // Of the relaxation in hand.
  std::vector<Demand> demand_;   // By tie.
  std::vector<uint8_t> clears_;  // By applicant: she comes before a cut-off, and so must be placed.
  std::vector<int32_t> spare_;   // By program.
  std::vector<Agent> movers_;
  Chains chains_;
  int64_t pairs_read_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MOST_PLACED_RELAXATION_H_
