// Whom a shared cap admits from the waiting lists of its programs.
//
// While the cap has room, it takes the best who waits at any of its programs that has a free seat.
// While it is full, such a seat can go only to someone who moves within the cap. These are the
// offers of the lecturer-oriented algorithm (Abraham, Irving and Manlove, J. Discrete Algorithms
// 5(1), 2007), and so a stable matching stays stable.
//
// Each cap keeps its programs with a free seat in the order of whoever is next there. That only
// gets worse as people stop waiting, so a program is looked at again when it comes to the top.
// Complexity: logarithmic in the cap's programs for an admission. For the fewest moves, all
// programs whose next applicants are tied are compared.

#ifndef STEADYMATCH_CORE_WAITING_CAP_LINE_H_
#define STEADYMATCH_CORE_WAITING_CAP_LINE_H_

#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "steadymatch/core/waiting/next_in_line.h"

namespace steadymatch {

// For all caps of a market. REQUIRES what NextInLine does, and a seating that is still as
// published. The arguments must outlive it.
class CapLines {
 public:
  CapLines(Seating& seating, NextInLine& next_in_line);

  // The next admission after a change at `program`, which may be to another program of its cap.
  std::optional<Intake> At(Agent program);

  // Call before Seating::Undo().
  void Forget();

 private:
  // A rank, and the place in its tie as far as the lottery tells it.
  using Turn = std::pair<int32_t, int32_t>;

  struct Front {
    std::optional<Turn> turn;  // None without a free seat that somebody waits for.
    Entry first_within = 0;    // Before it nobody waits who has a place in the cap.
  };

  Agent CapOf(Agent program) const;
  void ReadChanges();
  std::optional<Turn> TurnAt(Agent program);
  void SetFront(Agent program, const Front& front);
  // Returns whether its turn was out of date.
  bool UpdateTurn(Agent program);
  std::optional<Intake> BestOfAllPrograms(Agent cap);
  bool IsWithinCap(Agent program, Entry entry) const;
  std::optional<Entry> FirstWithin(Agent program);

  Seating& seating_;
  NextInLine& next_in_line_;
  const Market& market_;
  std::vector<std::set<std::pair<Turn, Agent>>> turns_;  // By cap.
  // By program.
  std::vector<Front> fronts_;
  std::vector<Front> published_fronts_;
  std::vector<Agent> changed_;  // The programs whose fronts may differ from those, with repeats.
  size_t changes_read_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_CAP_LINE_H_
