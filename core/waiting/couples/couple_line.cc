#include "steadymatch/core/waiting/couples/couple_line.h"

#include <algorithm>
#include <vector>

#include "absl/container/flat_hash_set.h"

namespace steadymatch {
namespace {

// Counting takes a step for each free seat. With at least this many, a count is used again until
// there has been a change for every fourth of them. It only guides the choice of a pair.
constexpr int32_t kManyFreeSeats = 16;
constexpr int32_t kFreeSeatsPerChange = 4;

}  // namespace

CoupleLines::CoupleLines(Seating& seating, NextInLine& next_in_line)
    : seating_(seating),
      next_in_line_(next_in_line),
      market_(seating.market()),
      seats_(seating, next_in_line.order()) {}

std::optional<Admission> CoupleLines::At(Agent program) {
  seats_.Update();
  const std::optional<Entry> first = FirstAt(program, Movers::kAll);
  if (!first) return std::nullopt;
  return IsOfCouple(*first) ? GiveWay(seats_.CoupleAt(*first)) : Intake{program, *first};
}

std::optional<Admission> CoupleLines::Overlooked() {
  seats_.Update();
  const std::optional<int32_t> couple = seats_.FindOverlooked();
  return couple ? std::optional(GiveWay(*couple)) : std::nullopt;
}

void CoupleLines::Forget() {
  seats_.Forget();
  reaches_.clear();
}

bool CoupleLines::IsOfCouple(Entry entry) const {
  return seating_.now().IsInCouple(market_.programs().links[entry].partner);
}

std::pair<int32_t, std::pair<int32_t, int32_t>> CoupleLines::TurnOf(Entry entry) const {
  return {market_.programs().rank[entry], next_in_line_.KeyInTie(entry, entry)};
}

std::optional<Entry> CoupleLines::FirstAt(Agent program, Movers movers) {
  std::optional<Entry> first = next_in_line_.At(program);
  seats_.ForEachMover(
      program, movers, [&](Entry entry) { return first && seats_.IsSurelyAfter(entry, *first); },
      [&](Entry entry) {
        if (!first || TurnOf(entry) < TurnOf(*first)) first = entry;
      });
  return first;
}

bool CoupleLines::AreBefore(const Demand& demand, Movers movers, int32_t count) {
  absl::flat_hash_set<Entry> members;
  const auto is_past = [&](Entry entry) {
    return count == 0 || seats_.IsSurelyAfter(entry, demand.entry);
  };
  const auto is_before = [&](Entry entry) { return TurnOf(entry) < TurnOf(demand.entry); };
  const Entry end = market_.programs().acceptable_end[demand.program];
  for (Entry entry = seating_.FirstWaiting(demand.program).value_or(end);
       entry < end && !is_past(entry); ++entry) {
    if (seating_.Waits(entry) && is_before(entry)) --count;
  }
  seats_.ForEachMover(demand.program, movers, is_past, [&](Entry entry) {
    const bool is_rival = seats_.CoupleAt(entry) != seats_.CoupleAt(demand.entry);
    if (is_rival && is_before(entry) && members.insert(entry).second) --count;
  });
  return count == 0;
}

bool CoupleLines::LeavesSeatsFor(Movers movers, const Demand& demand) {
  const int32_t spare = seating_.room(demand.program) - demand.seats;
  if (spare < kManyFreeSeats) return spare < 0 || !AreBefore(demand, movers, spare + 1);
  Reach& reach = reaches_[{demand.program, movers}];
  const size_t now = seating_.changes().size();
  if (now >= reach.valid_until) reach = {now + spare / kFreeSeatsPerChange};
  if (demand.entry > reach.within && demand.entry < reach.beyond) {
    (AreBefore(demand, movers, spare + 1) ? reach.beyond : reach.within) = demand.entry;
  }
  return demand.entry <= reach.within;
}

// Nobody has a claim to a seat that is handed over.
std::optional<Intake> CoupleLines::RivalOf(CoupleMove move, Movers movers) {
  for (const Demand& demand : DemandsOf(seating_, next_in_line_.order(), move.couple,
                                        market_.ListOfCouple(move.couple)[move.position])) {
    if (seating_.room(demand.program) <= 0) continue;
    const std::optional<Entry> first = FirstAt(demand.program, movers);
    if (!first || TurnOf(*first) >= TurnOf(demand.entry)) continue;
    if (seats_.CoupleAt(*first) != move.couple || AreBefore(demand, movers, 1))
      return Intake{demand.program, *first};
  }
  return std::nullopt;
}

Admission CoupleLines::GiveWay(int32_t couple) {
  std::vector<int32_t> asked;
  while (std::ranges::count(asked, couple) == 0) {
    asked.push_back(couple);
    const CoupleMove move = *seats_.BestMove(couple);
    const std::optional<Intake> rival = RivalOf(move, Movers::kAll);
    if (!rival) return move;
    if (!IsOfCouple(rival->entry)) return *rival;
    couple = seats_.CoupleAt(rival->entry);
  }
  return BreakCircle(couple);
}

Admission CoupleLines::BreakCircle(int32_t couple) {
  const auto best_that_leaves_seats_for = [&](Movers movers) {
    return seats_.BestMove(couple,
                           [&](const Demand& demand) { return LeavesSeatsFor(movers, demand); });
  };
  std::optional<CoupleMove> move = best_that_leaves_seats_for(Movers::kAll);
  if (!move) move = best_that_leaves_seats_for(Movers::kSure);
  if (!move) move = seats_.BestMove(couple);
  const std::optional<Intake> rival = RivalOf(*move, Movers::kSure);
  if (!rival) return *move;
  if (!IsOfCouple(rival->entry)) return *rival;
  return CoupleMove{seats_.CoupleAt(rival->entry), *SurePairOf(seating_, rival->entry)};
}

}  // namespace steadymatch
