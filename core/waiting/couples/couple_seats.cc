#include "steadymatch/core/waiting/couples/couple_seats.h"

#include <algorithm>

#include "steadymatch/core/round/couples.h"

namespace steadymatch {
namespace {

bool NeedsOneSeat(const Demands& demands) {
  return demands.size() == 1 && demands.front().seats == 1;
}

}  // namespace

int32_t CoupleSeats::CoupleAt(Entry entry) const {
  return market_.rules().CoupleOf(market_.programs().links[entry].partner);
}

Demands CoupleSeats::DemandsOf(int32_t couple, const Places& places) const {
  const Places own = PlacesIn(seating_.matching(), market_.rules().couples[couple]);
  Demands demands;
  for (const Member member : kMembers) {
    if (places[member] == kUnplaced || places[member] == own[member]) continue;
    const auto [program, entry] = market_.applicants().links[places[member]];
    if (!demands.empty() && demands.front().program == program) {
      demands.front() = {program, std::max(entry, demands.front().entry), 2};
    } else {
      demands.push_back({program, entry, 1});
    }
  }
  return demands;
}

std::optional<int32_t> CoupleSeats::PairToMoveWith(Entry entry, Movers movers) {
  const int32_t couple = CoupleAt(entry);
  return seating_.now().BestAwaitedPair(
      market_, market_.programs().links[entry], [&](const Places& places) {
        const Demands demands = DemandsOf(couple, places);
        if (movers == Movers::kSure) return NeedsOneSeat(demands);
        return std::ranges::count(demands, entry, &Demand::entry) > 0 && HasSeats(couple, places);
      });
}

std::optional<Intake> CoupleSeats::BestMove(int32_t couple,
                                            absl::FunctionRef<bool(const Demand&)> fair) {
  const ByMember<Agent>& members = market_.rules().couples[couple].members;
  if (!seating_.now().IsInCouple(members[0])) return std::nullopt;
  const Places own = PlacesIn(seating_.matching(), market_.rules().couples[couple]);
  const std::span<const Places> list = market_.ListOfCouple(couple);
  for (int32_t position = 0; position < std::ssize(list) && list[position] != own; ++position) {
    const Places& places = list[position];
    const bool moves_settled = std::ranges::any_of(kMembers, [&](Member member) {
      return places[member] != own[member] &&
             seating_.now().coupling[members[member]] == Coupling::kSettledInCouple;
    });
    if (moves_settled || !IsAcceptable(market_, couple, places) || !HasSeats(couple, places))
      continue;
    const Demands demands = DemandsOf(couple, places);
    if (std::ranges::all_of(demands, fair))
      return Intake{demands[0].program, demands[0].entry, position};
  }
  return std::nullopt;
}

std::optional<Intake> CoupleSeats::BestMove(int32_t couple) {
  return BestMove(couple, [](const Demand&) { return true; });
}

// It goes on from the couple that it found last, so that those before it are not read each time.
std::optional<Intake> CoupleSeats::OverlookedMove() {
  for (const SeatChange& change : seating_.changes().subspan(changes_read_)) {
    if (seating_.now().IsInCouple(change.applicant))
      watched_.insert(market_.rules().CoupleOf(change.applicant));
  }
  changes_read_ = seating_.changes().size();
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

void CoupleSeats::Forget() {
  if (!watched_from_the_start_) watched_from_the_start_ = watched_;
  watched_ = *watched_from_the_start_;
  last_overlooked_ = 0;
  changes_read_ = 0;
}

// Handovers alone do not move a couple that is as it was published, since nothing has come free.
bool CoupleSeats::HasSeats(int32_t couple, const Places& places) {
  const Demands demands = DemandsOf(couple, places);
  const auto is_free = [&](const Demand& demand) {
    return seating_.room(demand.program) >= demand.seats;
  };
  const auto has_arrived = [&](Agent member) {
    return seating_.HasMoved(member) && seating_.ProgramOf(member) != kNobody;
  };
  const bool is_prompted =
      std::ranges::any_of(demands, is_free) ||
      std::ranges::any_of(market_.rules().couples[couple].members, has_arrived);
  return !demands.empty() && is_prompted && std::ranges::all_of(demands, [&](const Demand& demand) {
    return is_free(demand) || MayTakeOverSeat(demand, places);
  });
}

bool CoupleSeats::MayTakeOverSeat(const Demand& demand, const Places& places) {
  const Agent partner = market_.rules().PartnerOf(market_.programs().links[demand.entry].partner);
  const Entry hers = seating_.matching()[partner];
  if (seating_.ProgramOf(partner) != demand.program ||
      places[market_.rules().MemberOf(partner)] == hers)
    return false;
  if (!seating_.HasMoved(partner) && demand.entry > market_.applicants().links[hers].mirror)
    return false;
  if (seating_.room(demand.program) == 0 && !WouldPassSureMover(demand)) return true;
  watched_.insert(CoupleAt(demand.entry));
  return false;
}

bool CoupleSeats::WouldPassSureMover(const Demand& demand) {
  const Side& programs = market_.programs();
  const std::optional<Entry> single = seating_.FirstWaiting(demand.program);
  if (single && programs.rank[*single] < programs.rank[demand.entry]) return true;
  for (const Entry entry : market_.CoupledEntriesOf(demand.program)) {
    if (programs.rank[entry] >= programs.rank[demand.entry]) break;
    const auto is_sure = [&](const Places& places) {
      return NeedsOneSeat(DemandsOf(CoupleAt(entry), places));
    };
    if (seating_.now().BestAwaitedPair(market_, programs.links[entry], is_sure)) return true;
  }
  return false;
}

}  // namespace steadymatch
