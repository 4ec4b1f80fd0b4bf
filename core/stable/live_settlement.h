// The programs' sizes and reversions, kept up to date while programs close and open.
//
// Problem: after each change, have what a match from the start would give: the sizes of the
// applicant-optimal matching, with the fewest seats reverted that leave no giver a seat to pass on.
//
// Method: a LiveMatching is made stable again, and each giver passes on its spare seats or takes
// them back, until nothing changes. Givers are visited before their receivers, so all the seats of
// a chain move together. Without caps and reversions that is all, since every stable matching has
// the same sizes. With them, a change can leave behind a cycle that only keeps itself up:
//
//   A reversion  Its seat draws away the very applicant who would have filled it. The trial takes
//                the seat back, and succeeds if the proposals that follow end at the giver.
//   A full cap   It refuses an applicant for the sake of one who would leave if it took her. The
//                trial lends it a seat, and succeeds if the vacancies that follow end at the cap.
//
// These are McVitie and Wilson's "breakmarriage" (Commun. ACM 14(7), 1971), and the sizes are right
// once every trial fails. A trial that fails is undone, and runs again only after a change to a
// program or cap that it touched.
//
// Complexity: a change takes time in the moves that it causes, the givers that its seats pass, and
// the trials that it makes due. It also recounts each giver that has both exclusive and other
// reserves. One applicant can cost such a giver two spare seats, which no single chain would show.

#ifndef STEADYMATCH_CORE_STABLE_LIVE_SETTLEMENT_H_
#define STEADYMATCH_CORE_STABLE_LIVE_SETTLEMENT_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/agenda.h"
#include "steadymatch/core/base/index_set.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/failed_trials.h"
#include "steadymatch/core/stable/live_matching.h"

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

  bool is_closed(Agent program) const { return is_closed_[program]; }
  int32_t SizeOf(Agent program) const;
  // At least those that have closed, opened or changed in size since the last call.
  const std::vector<Agent>& TakeChanged() { return changed_.TakeAll(); }

  Settlement ToSettlement() const;

 private:
  template <typename Visit>
  void ForEachBlockOf(Agent program, Visit visit) const;
  Agent ReceiverOf(Agent giver) const { return rules_.of(giver).reversion->receiver; }
  // What a trial reads with a program: its cap if it has one, under the number of its first
  // program.
  Agent UnitOf(Agent program) const;
  int64_t SpareSeatsOf(Agent program) const;
  int32_t SeatsToRevert(Agent giver) const;

  void Reseat(Agent program);
  void Revert(Agent giver, int32_t seats);
  void NoteTouched();
  absl::Status Stabilize();
  absl::Status RecountIrregularGivers();

  void NoteChanges();
  absl::Status BreakCycles();
  absl::StatusOr<bool> TakeSeatBack(Agent giver);
  void UndoTrial(int32_t trial);

  const Rules& rules_;
  const BlockIndex* const blocks_;  // Null without reserves.
  Work& work_;
  LiveMatching matching_;
  std::vector<Agent> program_of_block_;

  // By program.
  std::vector<bool> is_closed_;
  std::vector<int32_t> most_to_revert_;
  std::vector<int32_t> reverted_;
  std::vector<int64_t> received_;
  std::vector<std::vector<Agent>> givers_;
  std::vector<int32_t> position_;  // In `givers_first_`.

  const std::vector<Agent> givers_first_;
  IndexSet due_givers_;  // Their positions there.
  // Those with exclusive and other reserves, in that order. Only these give up the seats that they
  // revert. Any other keeps them, empty, so that it sees when an applicant wants one back.
  std::vector<Agent> irregular_givers_;

  FailedTrials trials_;                                       // By cap, or without caps by giver.
  std::vector<std::pair<Agent, int32_t>> formerly_reverted_;  // Since the latest trial began.
  Agenda touched_;  // Programs, since the last change or trial.
  Agenda changed_;
  int64_t steps_ = 0;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_LIVE_SETTLEMENT_H_
