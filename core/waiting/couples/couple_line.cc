#include "steadymatch/core/waiting/couples/couple_line.h"

#include <algorithm>
#include <vector>

#include "absl/container/flat_hash_set.h"

namespace steadymatch {

CoupleLines::CoupleLines(Seating& seating, NextInLine& next_in_line)
    : seating_(seating), next_in_line_(next_in_line), market_(seating.market()), seats_(seating) {}

std::optional<Intake> CoupleLines::At(Agent program) {
  seats_.Update();
  const std::optional<Intake> first = FirstAt(program, Movers::kAll);
  return first ? std::optional(GiveWay(*first)) : std::nullopt;
}

std::optional<Intake> CoupleLines::Overlooked() {
  seats_.Update();
  const std::optional<Intake> move = seats_.OverlookedMove();
  return move ? std::optional(GiveWay(*move)) : std::nullopt;
}

std::pair<int32_t, std::pair<int32_t, int32_t>> CoupleLines::TurnOf(Entry entry) const {
  return {market_.programs().rank[entry], next_in_line_.KeyInTie(entry, entry)};
}

bool CoupleLines::IsSurelyAfter(Entry entry, Entry other) const {
  const std::vector<int32_t>& rank = market_.programs().rank;
  return next_in_line_.order() == WaitingOrder::kLottery ? entry > other
                                                         : rank[entry] > rank[other];
}

std::optional<Intake> CoupleLines::FirstAt(Agent program, Movers movers) {
  const std::optional<Entry> single = next_in_line_.At(program);
  std::optional<Entry> first = single;
  seats_.ForEachMover(
      program, movers, [&](Entry entry) { return first && IsSurelyAfter(entry, *first); },
      [&](Entry entry) {
        if (!first || TurnOf(entry) < TurnOf(*first)) first = entry;
      });
  if (!first) return std::nullopt;
  return Intake{program, *first,
                first == single ? std::nullopt : seats_.PairToMoveWith(*first, movers)};
}

bool CoupleLines::AreBefore(const Demand& demand, Movers movers, int32_t count) {
  absl::flat_hash_set<Entry> members;
  const auto is_past = [&](Entry entry) {
    return count == 0 || IsSurelyAfter(entry, demand.entry);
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

// Nobody has a claim to a seat that is handed over.
std::optional<Intake> CoupleLines::RivalOf(const Intake& move, Movers movers) {
  const int32_t couple = seats_.CoupleAt(move.entry);
  for (const Demand& demand :
       DemandsOf(seating_, couple, market_.ListOfCouple(couple)[*move.pair])) {
    if (seating_.room(demand.program) <= 0) continue;
    const std::optional<Intake> first = FirstAt(demand.program, movers);
    if (!first || TurnOf(first->entry) >= TurnOf(demand.entry)) continue;
    if (seats_.CoupleAt(first->entry) != couple || AreBefore(demand, movers, 1)) return first;
  }
  return std::nullopt;
}

Intake CoupleLines::GiveWay(Intake next) {
  std::vector<int32_t> asked;
  while (next.pair) {
    const int32_t couple = seats_.CoupleAt(next.entry);
    if (std::ranges::count(asked, couple) > 0) return BreakCircle(couple);
    asked.push_back(couple);
    const Intake move = *seats_.BestMove(couple);
    const std::optional<Intake> rival = RivalOf(move, Movers::kAll);
    if (!rival) return move;
    next = *rival;
  }
  return next;
}

Intake CoupleLines::BreakCircle(int32_t couple) {
  const auto best_that_leaves_seats_for = [&](Movers movers) {
    return seats_.BestMove(couple, [&](const Demand& demand) {
      const int32_t spare = seating_.room(demand.program) - demand.seats;
      return spare < 0 || !AreBefore(demand, movers, spare + 1);
    });
  };
  std::optional<Intake> move = best_that_leaves_seats_for(Movers::kAll);
  if (!move) move = best_that_leaves_seats_for(Movers::kSure);
  if (!move) move = seats_.BestMove(couple);
  return RivalOf(*move, Movers::kSure).value_or(*move);
}

}  // namespace steadymatch
