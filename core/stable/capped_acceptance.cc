#include "steadymatch/core/stable/capped_acceptance.h"

#include <functional>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/base/macros.h"
#include "steadymatch/core/round/audit.h"

namespace steadymatch {
namespace {

// The matching so far, with the room that it leaves.
class CappedSeats {
 public:
  explicit CappedSeats(const Round& round)
      : market_(round.market()),
        matching_(market_.applicants().size(), kUnplaced),
        room_(round.program_capacities()) {
    for (const SharedCap& cap : market_.rules().shared_caps) cap_room_.push_back(cap.capacity);
  }

  const Matching& matching() const { return matching_; }
  Agent CapOf(Agent program) const { return market_.rules().of(program).shared_cap; }
  int32_t room(Agent program) const { return room_[program]; }
  int32_t cap_room(Agent cap) const { return cap_room_[cap]; }

  // `entry` may be kUnplaced.
  void Move(Agent applicant, Entry entry) {
    AddRoomAt(std::exchange(matching_[applicant], entry), 1);
    AddRoomAt(entry, -1);
  }

 private:
  void AddRoomAt(Entry entry, int32_t seats) {
    if (entry == kUnplaced) return;
    const Agent program = market_.ProgramOf(entry);
    room_[program] += seats;
    if (CapOf(program) != kNobody) cap_room_[CapOf(program)] += seats;
  }

  const Market& market_;
  Matching matching_;
  std::vector<int32_t> room_;
  std::vector<int32_t> cap_room_;
};

class ProposingApplicants {
 public:
  explicit ProposingApplicants(const Round& round)
      : round_(round),
        market_(round.market()),
        seats_(round),
        next_(market_.applicants().begin),
        limit_(market_.programs().acceptable_end) {
    for (const SharedCap& cap : market_.rules().shared_caps) {
      cap_limit_.push_back(static_cast<int32_t>(cap.applicants.size()));
    }
  }

  Matching Run() && {
    for (Agent applicant = 0; applicant < market_.applicants().size(); ++applicant) {
      Agent proposer = round_.capacity(Role::kApplicant, applicant) > 0 ? applicant : kNobody;
      while (proposer != kNobody) proposer = Propose(proposer);
    }
    return seats_.matching();
  }

 private:
  // Returns whoever is rejected for her, which may be herself, or kNobody.
  Agent Propose(Agent applicant) {
    while (next_[applicant] < market_.applicants().acceptable_end[applicant]) {
      const Entry entry = next_[applicant]++;
      const auto [program, mirror] = market_.applicants().links[entry];
      const Agent cap = seats_.CapOf(program);
      if (mirror >= limit_[program]) continue;
      if (cap != kNobody && market_.cap_position(mirror) >= cap_limit_[cap]) continue;
      seats_.Move(applicant, entry);
      if (seats_.room(program) < 0) return RejectWorstAt(program);
      return cap != kNobody && seats_.cap_room(cap) < 0 ? RejectWorstIn(cap) : kNobody;
    }
    return kNobody;
  }

  Agent RejectWorstAt(Agent program) {
    while (true) {
      --limit_[program];
      const auto [applicant, mirror] = market_.programs().links[limit_[program]];
      if (seats_.matching()[applicant] != mirror) continue;
      seats_.Move(applicant, kUnplaced);
      return applicant;
    }
  }

  Agent RejectWorstIn(Agent cap) {
    while (true) {
      --cap_limit_[cap];
      const Agent applicant = market_.rules().shared_caps[cap].applicants[cap_limit_[cap]];
      const Entry place = seats_.matching()[applicant];
      if (place == kUnplaced || seats_.CapOf(market_.ProgramOf(place)) != cap) continue;
      seats_.Move(applicant, kUnplaced);
      return applicant;
    }
  }

  const Round& round_;
  const Market& market_;
  CappedSeats seats_;
  std::vector<Entry> next_;  // By applicant.
  // The last whom it rejected, or the end of its list: by program, and by cap.
  std::vector<Entry> limit_;
  std::vector<int32_t> cap_limit_;
};

class ProposingPrograms {
 public:
  explicit ProposingPrograms(const Round& round)
      : round_(round),
        market_(round.market()),
        seats_(round),
        next_(market_.programs().begin),
        offers_(market_.rules().shared_caps.size()) {}

  Matching Run() && {
    for (Agent program = 0; program < market_.programs().size(); ++program) Wake(program);
    while (!awake_.empty()) {
      const Agent program = awake_.back();
      const Agent cap = seats_.CapOf(program);
      const std::optional<Entry> offer = cap == kNobody ? NextOfferOf(program) : NextOfferIn(cap);
      if (!offer) {
        awake_.pop_back();
        continue;
      }
      const auto [applicant, entry] = market_.programs().links[*offer];
      const Entry given_up = seats_.matching()[applicant];
      seats_.Move(applicant, entry);
      if (given_up != kUnplaced) Wake(market_.ProgramOf(given_up));
    }
    return seats_.matching();
  }

 private:
  // The program's own guarantees come first. Then the cap's order, and then hers.
  using QueuedOffer = std::tuple<int32_t, int32_t, Entry, Agent>;

  QueuedOffer Queued(Agent program, Entry entry) const {
    return {market_.programs().rank[entry], market_.cap_position(entry),
            market_.programs().links[entry].mirror, program};
  }

  // For a program that may have gained a free seat.
  void Wake(Agent program) {
    awake_.push_back(program);
    const Agent cap = seats_.CapOf(program);
    if (cap == kNobody) return;
    if (const std::optional<Entry> offer = NextOfferOf(program)) {
      offers_[cap].push(Queued(program, *offer));
    }
  }

  std::optional<Entry> NextOfferOf(Agent program) {
    if (seats_.room(program) <= 0) return std::nullopt;
    for (Entry& next = next_[program]; next < market_.programs().acceptable_end[program]; ++next) {
      const auto [applicant, mirror] = market_.programs().links[next];
      const Entry place = seats_.matching()[applicant];
      if (round_.capacity(Role::kApplicant, applicant) == 0) continue;
      if (place == kUnplaced || mirror < place) return next;
    }
    return std::nullopt;
  }

  // A queued offer may be out of date, but is never later than its program's true one.
  std::optional<Entry> NextOfferIn(Agent cap) {
    auto& offers = offers_[cap];
    while (!offers.empty()) {
      const Agent program = std::get<3>(offers.top());
      const std::optional<Entry> offer = NextOfferOf(program);
      if (offer && Queued(program, *offer) == offers.top()) {
        // One who came in for her guarantee may still move within a cap that is full.
        const Entry place = seats_.matching()[market_.programs().links[*offer].partner];
        const bool is_within = place != kUnplaced && seats_.CapOf(market_.ProgramOf(place)) == cap;
        return seats_.cap_room(cap) > 0 || is_within ? offer : std::nullopt;
      }
      // Waking a program twice queues it twice.
      const QueuedOffer stale = offers.top();
      while (!offers.empty() && offers.top() == stale) offers.pop();
      if (offer) offers.push(Queued(program, *offer));
    }
    return std::nullopt;
  }

  const Round& round_;
  const Market& market_;
  CappedSeats seats_;
  std::vector<Entry> next_;   // By program: nobody before it wants a seat there.
  std::vector<Agent> awake_;  // Programs that, or whose caps, may have an offer to make.
  // By cap, with the best on top.
  std::vector<std::priority_queue<QueuedOffer, std::vector<QueuedOffer>, std::greater<>>> offers_;
};

}  // namespace

Matching CappedAcceptance(const Round& round, Role proposers) {
  Matching matching = proposers == Role::kApplicant ? ProposingApplicants(round).Run()
                                                    : ProposingPrograms(round).Run();
  ABSL_ASSERT(IsFeasibleAndStableUnderTieBreak(round, matching));
  return matching;
}

}  // namespace steadymatch
