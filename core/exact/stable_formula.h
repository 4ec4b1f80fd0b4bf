// Stable matchings as the solutions of a Boolean formula, after Drummond, Perrault and Bacchus
// (IJCAI 2015).
//
// Each bidder has a ladder of variables, "has this option or a better one". Each program counts its
// cohort down its list, so "full before it comes to her" is one literal. An option does not block
// if its bidder has one as good, or if one of its programs refuses. Only the allowed options get
// variables, but all are kept from blocking, so a solution is stable in the whole market.
//
// Under the tie-break a program counts the singles who want it, in place of those whom it has. That
// comes to the same, since it has each of them until it is full, and lets unit propagation make all
// the refusals of deferred acceptance.

#ifndef STEADYMATCH_CORE_EXACT_STABLE_FORMULA_H_
#define STEADYMATCH_CORE_EXACT_STABLE_FORMULA_H_

#include <vector>

#include "steadymatch/core/exact/bidders.h"
#include "steadymatch/core/exact/narrowing.h"
#include "steadymatch/core/exact/sat.h"

namespace steadymatch {

// The first three arguments must outlive it.
class StableFormula {
 public:
  // Says only that the matching is feasible; ForbidBlocking adds the rest. REQUIRES an allowed
  // option for each bidder.
  StableFormula(const Bidders& bidders, const OptionSet& allowed, Sat& sat, Stability stability);

  void ForbidBlocking();
  // In place of that: a literal for each option that may block, which is true if it does. A
  // guaranteed one may not, nor under the tie-break a single's.
  std::vector<Literal> AllowBlocking();

  Literal Has(OptionId id) const { return has_[id]; }
  // REQUIRES a solution.
  Choices Read() const;

 private:
  // What a program has taken when it comes to one entry of its list.
  struct Standing {
    Literal seated = kFalse;
    Literal refused = kTrue;
    // Counting her, and with ties all who are tied with her.
    Literal full = kTrue;
    Literal at_most_one_seat = kTrue;
  };

  void AddLadder(Bidder bidder, std::vector<Literal>& wants);
  void CountCohort(Agent program, const std::vector<Literal>& wants);
  // Calls `visit` with each option and literals of which one is true unless it blocks.
  template <typename Visit>
  void ForEachExcuse(Visit visit);
  Literal RefusesBoth(const Option& option);

  const Bidders& bidders_;
  const OptionSet& allowed_;
  Sat& sat_;
  const bool keeps_ties_;
  // By option.
  std::vector<Literal> has_;
  std::vector<Literal> has_or_better_;
  std::vector<Standing> standings_;  // By entry.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_EXACT_STABLE_FORMULA_H_
