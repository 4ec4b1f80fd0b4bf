// A publication after a round's changes, as the checker sees it: who is where, and who still waits.

#ifndef STEADYMATCH_CORE_WAITING_CHECK_ROUND_RESULT_H_
#define STEADYMATCH_CORE_WAITING_CHECK_ROUND_RESULT_H_

#include <limits>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "absl/status/status.h"
#include "steadymatch/core/round/publication.h"
#include "steadymatch/core/waiting/seat_change.h"

namespace steadymatch {

// As docs/rounds.md numbers them.
enum class Promise {
  kNobodyLoses = 1,
  kMoversGain,
  kOnlyFreeSeats,
  kNoSeatWasted,
  kNobodyPassed,
};

// A place is an entry of an applicant's list, or kUnplaced. An `entry` is in a program's list. The
// arguments must outlive it.
class RoundResult {
 public:
  RoundResult(const Round& round, const Publication& published,
              std::span<const SeatChange> changes);

  const Round& round() const { return round_; }
  const Market& market() const { return round_.market(); }
  const Publication& published() const { return published_; }
  std::span<const SeatChange> changes() const { return changes_; }

  // Her published place, unless its program has left.
  Entry KeptPlace(Agent applicant) const;
  Entry FinalPlace(Agent applicant) const;
  // She has not left, and is not settled unless her program has left.
  bool TakesOffers(Agent applicant) const;
  bool Prefers(Agent applicant, Entry pair, Entry place) const;

  // Rising: those that have changed or left, and those with a free seat that someone may wait for.
  std::vector<Agent> ProgramsToCheck() const;
  int32_t room(Agent program) const;
  // Both are rising. The first are there now and were not published there, and the second the
  // reverse.
  std::span<const Entry> newcomers(Agent program) const { return ChangesAt(program).newcomers; }
  std::span<const Entry> gone_from(Agent program) const { return ChangesAt(program).gone; }

  bool WaitsAsSingle(Entry entry) const;
  // The first single who waits there, or the next after `entry`.
  std::optional<Entry> FirstWaiting(Agent program) const;
  std::optional<Entry> NextWaiting(Agent program, Entry entry) const;

  // The error for a broken promise. `what` follows the applicant's name, and precedes the
  // program's.
  absl::Status Broken(Promise promise, Agent applicant, std::string_view what, Agent program) const;
  absl::Status BrokenAt(Promise promise, Entry entry, std::string_view what) const;

 private:
  struct ProgramChanges {
    absl::InlinedVector<Entry, 4> newcomers;
    absl::InlinedVector<Entry, 4> gone;
    // Of the singles who did not wait there when it was published.
    Entry first_new_waiting = std::numeric_limits<Entry>::max();
  };

  const ProgramChanges& ChangesAt(Agent program) const;
  void MayBeginToWait(Agent applicant);

  const Round& round_;
  const Publication& published_;
  const std::span<const SeatChange> changes_;
  absl::flat_hash_map<Agent, Entry> changed_places_;
  absl::flat_hash_map<Agent, ProgramChanges> changed_programs_;
  const ProgramChanges unchanged_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_CHECK_ROUND_RESULT_H_
