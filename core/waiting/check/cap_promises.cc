// A seat under a shared cap is free for an applicant if the cap has room, or she is in it already.
// Which of the two held when a seat was given cannot be told from the result, so this goes through
// the changes in order. Whoever waits at the end has waited at each admission.

#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/waiting/check/rule_promises.h"

namespace steadymatch {
namespace {

class CapReplay {
 public:
  explicit CapReplay(const RoundResult& result)
      : result_(result),
        market_(result.market()),
        admitted_(result.published().admitted),
        loads_(result.published().cap_load),
        first_waiting_(admitted_.size()),
        wanted_seats_(loads_.size()) {
    for (const SharedCap& cap : market_.rules().shared_caps) {
      for (const Agent program : cap.programs) {
        first_waiting_[program] = result.FirstWaiting(program);
        Count(program, 0);
      }
    }
  }

  absl::Status Apply(const SeatChange& change) {
    const Entry from = PlaceOf(change.applicant);
    if (CapOf(change.to) != kNobody) RETURN_IF_ERROR(CheckAdmission(change.applicant, change.to));
    if (CapOf(from) != kNobody) Count(market_.ProgramOf(from), -1);
    if (CapOf(change.to) != kNobody) Count(market_.ProgramOf(change.to), 1);
    changed_places_[change.applicant] = change.to;
    return absl::OkStatus();
  }

  absl::Status CheckSeatsLeft() const {
    for (Agent cap = 0; cap < std::ssize(loads_); ++cap) {
      for (const auto& [rank, program] : wanted_seats_[cap]) {
        for (auto entry = first_waiting_[program]; entry;
             entry = result_.NextWaiting(program, *entry)) {
          if (MayHaveSeatIn(cap, *entry))
            return result_.BrokenAt(Promise::kNoSeatWasted, *entry, "waits for a free seat at");
        }
      }
    }
    return absl::OkStatus();
  }

 private:
  // For an entry of an applicant's list, or kUnplaced.
  Agent CapOf(Entry place) const {
    return place == kUnplaced ? kNobody : market_.rules().of(market_.ProgramOf(place)).shared_cap;
  }
  Entry PlaceOf(Agent applicant) const {
    const auto changed = changed_places_.find(applicant);
    return changed == changed_places_.end() ? result_.published().matching[applicant]
                                            : changed->second;
  }
  bool HasRoom(Agent cap) const { return loads_[cap] < market_.rules().shared_caps[cap].capacity; }
  // For an entry of a program's list.
  bool MayHaveSeatIn(Agent cap, Entry entry) const {
    return HasRoom(cap) || CapOf(PlaceOf(market_.programs().links[entry].partner)) == cap;
  }

  void Count(Agent program, int32_t arrivals) {
    const Agent cap = market_.rules().of(program).shared_cap;
    admitted_[program] += arrivals;
    loads_[cap] += arrivals;
    if (!first_waiting_[program]) return;
    const std::pair seat(market_.programs().rank[*first_waiting_[program]], program);
    if (admitted_[program] < result_.round().capacity(Role::kProgram, program)) {
      wanted_seats_[cap].insert(seat);
    } else {
      wanted_seats_[cap].erase(seat);
    }
  }

  absl::Status CheckAdmission(Agent applicant, Entry place) const {
    const std::vector<int32_t>& rank = market_.programs().rank;
    const auto [program, hers] = market_.applicants().links[place];
    const Agent cap = CapOf(place);
    if (!MayHaveSeatIn(cap, hers)) {
      return result_.Broken(Promise::kOnlyFreeSeats, applicant,
                            "is admitted under a full shared cap at", program);
    }
    for (auto entry = first_waiting_[program]; entry && rank[*entry] < rank[hers];
         entry = result_.NextWaiting(program, *entry)) {
      if (MayHaveSeatIn(cap, *entry))
        return result_.BrokenAt(Promise::kNobodyPassed, *entry, "is passed over at");
    }
    if (!HasRoom(cap) || wanted_seats_[cap].empty()) return absl::OkStatus();
    const auto [best_rank, wanted] = *wanted_seats_[cap].begin();
    if (best_rank >= rank[hers]) return absl::OkStatus();
    return result_.BrokenAt(Promise::kNobodyPassed, *first_waiting_[wanted],
                            "is passed over by the shared cap of");
  }

  const RoundResult& result_;
  const Market& market_;
  absl::flat_hash_map<Agent, Entry> changed_places_;
  std::vector<int32_t> admitted_;                    // By program.
  std::vector<int32_t> loads_;                       // By cap.
  std::vector<std::optional<Entry>> first_waiting_;  // By program, at the end.
  // By cap: its programs with a free seat, each with the rank of the first who waits there.
  std::vector<std::set<std::pair<int32_t, Agent>>> wanted_seats_;
};

}  // namespace

absl::Status CheckSharedCaps(const RoundResult& result) {
  CapReplay replay(result);
  for (const SeatChange& change : result.changes()) RETURN_IF_ERROR(replay.Apply(change));
  return replay.CheckSeatsLeft();
}

}  // namespace steadymatch
