#include "steadymatch/core/waiting/couples/couple_seats.h"

#include <algorithm>

namespace steadymatch {

void CoupleSeats::Update() {
  wishes_.Update();
  for (const SeatChange& change : seating_.changes().subspan(changes_read_)) {
    if (seating_.now().IsInCouple(change.applicant))
      watched_.insert(market_.rules().CoupleOf(change.applicant));
  }
  changes_read_ = seating_.changes().size();
}

void CoupleSeats::Forget() {
  wishes_.Forget();
  if (!watched_from_the_start_) watched_from_the_start_ = watched_;
  watched_ = *watched_from_the_start_;
  last_overlooked_ = 0;
  changes_read_ = 0;
}

int32_t CoupleSeats::CoupleAt(Entry entry) const {
  return market_.rules().CoupleOf(market_.programs().links[entry].partner);
}

bool CoupleSeats::IsSurelyAfter(Entry entry, Entry other) const {
  const std::vector<int32_t>& rank = market_.programs().rank;
  return order_ == WaitingOrder::kLottery ? entry > other : rank[entry] > rank[other];
}

void CoupleSeats::ForEachMover(Agent program, Movers movers, absl::FunctionRef<bool(Entry)> too_low,
                               absl::FunctionRef<void(Entry)> visit) {
  wishes_.ForEachMover(program, movers, too_low, [&](Entry entry, bool in_doubt) {
    if (!in_doubt || CanMoveTo(entry)) visit(entry);
  });
}

std::optional<CoupleMove> CoupleSeats::BestMove(int32_t couple,
                                                absl::FunctionRef<bool(const Demand&)> fair) {
  const std::optional<int32_t> position =
      FindAwaitedPair(seating_, order_, couple, [&](const Demands& demands) {
        return HasSeats(demands) && std::ranges::all_of(demands, fair);
      });
  return position ? std::optional(CoupleMove{couple, *position}) : std::nullopt;
}

std::optional<CoupleMove> CoupleSeats::BestMove(int32_t couple) {
  return BestMove(couple, [](const Demand&) { return true; });
}

// It goes on from the couple that it found last, so that those before it are not read each time.
std::optional<int32_t> CoupleSeats::FindOverlooked() {
  const auto first_from = [&](int32_t from) -> std::optional<int32_t> {
    for (auto couple = watched_.lower_bound(from); couple != watched_.end(); ++couple) {
      if (IsDueToMove(*couple)) return last_overlooked_ = *couple;
    }
    return std::nullopt;
  };
  const std::optional<int32_t> couple = first_from(last_overlooked_);
  return couple || last_overlooked_ == 0 ? couple : first_from(0);
}

bool CoupleSeats::CanMoveTo(Entry entry) {
  const Link link = market_.programs().links[entry];
  const int32_t couple = market_.rules().CoupleOf(link.partner);
  const Member partner = 1 - market_.rules().MemberOf(link.partner);
  const Entry his_place = seating_.matching()[market_.rules().couples[couple].members[partner]];
  const auto has_seats = [&](const Places& places) {
    // Most pairs fail for this plain reason, which is quick to see.
    if (const Entry his = places[partner]; his != kUnplaced && his != his_place) {
      const Agent program = market_.ProgramOf(his);
      if (seating_.room(program) <= 0 && program != seating_.ProgramOf(link.partner)) return false;
    }
    const Demands demands = DemandsOf(seating_, order_, couple, places);
    return std::ranges::count(demands, entry, &Demand::entry) > 0 && HasSeats(demands);
  };
  return seating_.now().BestAwaitedPair(market_, link, has_seats).has_value();
}

// A couple that has no new place moves only when it can take a free seat. So a round in which
// nothing comes free changes nothing.
bool CoupleSeats::IsDueToMove(int32_t couple) {
  const bool has_new_place =
      std::ranges::any_of(market_.rules().couples[couple].members, [&](Agent member) {
        return seating_.HasMoved(member) && seating_.ProgramOf(member) != kNobody;
      });
  const auto is_due = [&](const Demands& demands) {
    const auto is_free = [&](const Demand& demand) { return IsFree(demand); };
    return (has_new_place || std::ranges::any_of(demands, is_free)) && HasSeats(demands);
  };
  return FindAwaitedPair(seating_, order_, couple, is_due).has_value();
}

bool CoupleSeats::HasSeats(const Demands& demands) {
  return std::ranges::all_of(
      demands, [&](const Demand& demand) { return IsFree(demand) || MayTakeOverSeat(demand); });
}

bool CoupleSeats::MayTakeOverSeat(const Demand& demand) {
  if (!demand.may_be_handed_over) return false;
  const std::optional<Entry> single = seating_.FirstWaiting(demand.program);
  bool passes_sure_mover = single && !IsSurelyAfter(*single, demand.entry);
  wishes_.ForEachMover(
      demand.program, Movers::kSure,
      [&](Entry entry) { return passes_sure_mover || IsSurelyAfter(entry, demand.entry); },
      [&](Entry entry, bool /*in_doubt*/) { passes_sure_mover = entry != demand.entry; });
  if (seating_.room(demand.program) == 0 && !passes_sure_mover) return true;
  watched_.insert(CoupleAt(demand.entry));
  return false;
}

}  // namespace steadymatch
