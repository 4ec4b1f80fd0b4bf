// Moves applicants along chains: one takes the seat of another, who takes that of a third, and so
// on to a program with a seat to spare. It is Dinic's algorithm (Soviet Math. Dokl. 11, 1970) on
// the programs, and knows nothing of stability. Each phase takes time linear in the pairs.

#ifndef STEADYMATCH_CORE_MOST_PLACED_CHAINS_H_
#define STEADYMATCH_CORE_MOST_PLACED_CHAINS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "steadymatch/core/exact/bidders.h"

namespace steadymatch {

// A position among all programs' ties, where an applicant who is tied with nobody is a tie too.
using Tie = int32_t;

// Where each applicant may be, best first.
struct OpenPairs {
  struct Pair {
    Agent program;
    Tie tie;       // Hers, in the program's list.
    int32_t rank;  // The program's, in her list.
    OptionId option;
  };

  Agent applicant_count() const { return static_cast<Agent>(begin.size()) - 1; }
  std::span<const Pair> of(Agent applicant) const {
    return {pairs.data() + begin[applicant], pairs.data() + begin[applicant + 1]};
  }

  std::vector<int32_t> begin;  // By applicant, with one more at the end.
  std::vector<Pair> pairs;
};

// By applicant; kNobody for no place.
using Programs = std::vector<Agent>;

// Holds only memory for the work, so that many small calls need not ask for it again.
class Chains {
 public:
  // As `spare` of a program that no chain may enter.
  static constexpr int32_t kBarred = -1;

  // Begins a chain with as many of `movers` as can be, and leaves the others in it. Each chain uses
  // up one of the `spare` seats of the program at its end. A mover must be unplaced or at a barred
  // program. Returns about how many pairs it has read.
  int64_t Follow(const OpenPairs& open, std::vector<Agent>& movers, std::vector<int32_t>& spare,
                 Programs& places);

 private:
  struct Move {
    Agent applicant;
    Agent to;
  };

  void ListCohorts(const Programs& places, Agent program_count);
  // Returns whether a spare seat is in reach.
  bool MeasureDepths(const OpenPairs& open, std::span<const Agent> movers,
                     std::span<const int32_t> spare);
  std::optional<Move> MoveToDepth(const OpenPairs& open, Agent applicant, int32_t depth) const;
  bool FollowOne(const OpenPairs& open, Agent mover, std::span<int32_t> spare, Programs& places);

  // In one phase, the members of each cohort who may still move on.
  std::vector<Agent> first_member_;  // By program.
  std::vector<Agent> next_member_;   // By applicant.
  std::vector<int32_t> depth_;       // By program: the moves that reach it, or 0.
  std::vector<Agent> reached_;
  std::vector<Move> chain_;
  int64_t pairs_read_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MOST_PLACED_CHAINS_H_
