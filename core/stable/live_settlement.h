// The programs' sizes and reversions, kept up to date while programs close and open.
//
// Problem: after each change, have what a match from the start would give: the sizes of the
// applicant-optimal matching, with the fewest seats reverted that leave no giver a seat to pass on.
//
// Method: the matching and its reversions are made stable again. Without caps and reversions that
// is all, since every stable matching has the same sizes. With them, a change can leave behind a
// cycle that only keeps itself up, and a trial looks for it:
//
//   At a receiver  A reverted seat draws away the very applicant who would have filled it. The
//                  trial withdraws a seat, and succeeds if the proposals end at a giver of it.
//   At a full cap  It refuses an applicant for the sake of one who would leave if it took her. The
//                  trial lends it a seat, and succeeds if the vacancies lead back to the cap.
//
// The sizes are right once every trial fails: while any is wrong, the right matching bounds some
// trial's chain, which then has nowhere else to end. A trial that fails is undone, and runs again
// only after a change to a program or cap that it touched.
//
// Complexity: a change takes time in the moves that it causes, the givers that its seats pass, the
// trials that it makes due, and the irregular givers of live_reversions.h.

#ifndef STEADYMATCH_CORE_STABLE_LIVE_SETTLEMENT_H_
#define STEADYMATCH_CORE_STABLE_LIVE_SETTLEMENT_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/agenda.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/failed_trials.h"
#include "steadymatch/core/stable/live_matching.h"
#include "steadymatch/core/stable/live_reversions.h"

namespace steadymatch {

// Of no further use after an error.
class LiveSettlement {
 public:
  // REQUIRES a market without couples. `plain` is its blocks if it has reserves, and else itself.
  // `most_to_revert` is by program, for while it is open.
  LiveSettlement(const Market& market, const Market& plain, std::vector<int32_t> most_to_revert,
                 Work& work);

  // Settles the reversions with all programs open. It comes before all else.
  absl::Status Start();
  absl::Status SetClosed(Agent program, bool is_closed);

  bool is_closed(Agent program) const { return reversions_.is_closed(program); }
  int32_t SizeOf(Agent program) const { return reversions_.SizeOf(program); }
  // At least those that have closed, opened or changed in size since the last call.
  const std::vector<Agent>& TakeChanged() { return changed_.TakeAll(); }

  Settlement ToSettlement() const { return reversions_.ToSettlement(); }

 private:
  void NoteChanges();
  absl::Status RunTrial(Agent unit);

  const Rules& rules_;
  Work& work_;
  LiveMatching matching_;
  LiveReversions reversions_;
  // By program. Trials are run at, and read, units: a cap under the number of its first program, or
  // a program that is in none.
  std::vector<Agent> unit_of_;
  FailedTrials trials_;
  // At the last change: by program, and by unit.
  std::vector<bool> had_surplus_;
  std::vector<bool> had_room_;
  Agenda changed_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_LIVE_SETTLEMENT_H_
