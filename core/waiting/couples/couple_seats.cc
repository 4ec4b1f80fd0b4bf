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

void CoupleSeats::ForEachMover(Agent program, Movers movers, absl::FunctionRef<bool(Entry)> too_low,
                               absl::FunctionRef<void(Entry)> visit) {
  wishes_.ForEachMover(program, movers, too_low, [&](Entry entry, bool in_doubt) {
    if (!in_doubt || PairToMoveWith(entry, movers)) visit(entry);
  });
}

std::optional<int32_t> CoupleSeats::PairToMoveWith(Entry entry, Movers movers) {
  if (movers == Movers::kSure) return SurePairOf(seating_, entry);
  const Link link = market_.programs().links[entry];
  const int32_t couple = market_.rules().CoupleOf(link.partner);
  const Member partner = 1 - market_.rules().MemberOf(link.partner);
  const Entry his_place = seating_.matching()[market_.rules().couples[couple].members[partner]];
  return seating_.now().BestAwaitedPair(market_, link, [&](const Places& places) {
    // Most pairs fail for this plain reason, which is quick to see.
    if (const Entry his = places[partner]; his != kUnplaced && his != his_place) {
      const Agent program = market_.ProgramOf(his);
      if (seating_.room(program) <= 0 && program != seating_.ProgramOf(link.partner)) return false;
    }
    const Demands demands = DemandsOf(seating_, couple, places);
    return std::ranges::count(demands, entry, &Demand::entry) > 0 && HasSeats(couple, demands);
  });
}

std::optional<Intake> CoupleSeats::BestMove(int32_t couple,
                                            absl::FunctionRef<bool(const Demand&)> fair) {
  Intake move = {};
  move.pair = FindAwaitedPair(seating_, couple, [&](const Demands& demands) {
    move.program = demands.front().program;
    move.entry = demands.front().entry;
    return HasSeats(couple, demands) && std::ranges::all_of(demands, fair);
  });
  return move.pair ? std::optional(move) : std::nullopt;
}

std::optional<Intake> CoupleSeats::BestMove(int32_t couple) {
  return BestMove(couple, [](const Demand&) { return true; });
}

// It goes on from the couple that it found last, so that those before it are not read each time.
std::optional<Intake> CoupleSeats::OverlookedMove() {
  const auto first_from = [&](int32_t from) -> std::optional<Intake> {
    for (auto couple = watched_.lower_bound(from); couple != watched_.end(); ++couple) {
      last_overlooked_ = *couple;
      if (const std::optional<Intake> move = BestMove(*couple)) return move;
    }
    return std::nullopt;
  };
  const int32_t from = last_overlooked_;
  const std::optional<Intake> move = first_from(from);
  return move || from == 0 ? move : first_from(0);
}

// Handovers alone do not move a couple that has no new place, since nothing has come free.
bool CoupleSeats::HasSeats(int32_t couple, const Demands& demands) {
  const auto is_free = [&](const Demand& demand) {
    return seating_.room(demand.program) >= demand.seats;
  };
  const auto has_arrived = [&](Agent member) {
    return seating_.HasMoved(member) && seating_.ProgramOf(member) != kNobody;
  };
  const bool is_prompted =
      std::ranges::any_of(demands, is_free) ||
      std::ranges::any_of(market_.rules().couples[couple].members, has_arrived);
  return is_prompted && std::ranges::all_of(demands, [&](const Demand& demand) {
           return is_free(demand) || MayTakeOverSeat(demand);
         });
}

bool CoupleSeats::MayTakeOverSeat(const Demand& demand) {
  if (!demand.may_be_handed_over) return false;
  const std::vector<int32_t>& rank = market_.programs().rank;
  const std::optional<Entry> single = seating_.FirstWaiting(demand.program);
  bool passes_sure_mover = single && rank[*single] < rank[demand.entry];
  wishes_.ForEachMover(
      demand.program, Movers::kSure,
      [&](Entry entry) { return passes_sure_mover || rank[entry] >= rank[demand.entry]; },
      [&](Entry /*entry*/, bool /*in_doubt*/) { passes_sure_mover = true; });
  if (seating_.room(demand.program) == 0 && !passes_sure_mover) return true;
  watched_.insert(CoupleAt(demand.entry));
  return false;
}

}  // namespace steadymatch
