#include "steadymatch/core/waiting/cap_line.h"

#include <algorithm>

namespace steadymatch {

CapLines::CapLines(Seating& seating, NextInLine& next_in_line)
    : seating_(seating),
      next_in_line_(next_in_line),
      market_(seating.market()),
      turns_(market_.rules().shared_caps.size()),
      fronts_(turns_.empty() ? 0 : market_.programs().size()) {
  for (const SharedCap& cap : market_.rules().shared_caps) {
    for (const Agent program : cap.programs) {
      SetFront(program, {TurnAt(program), seating.published().first_waiting[program]});
      FirstWithin(program);
    }
  }
  published_fronts_ = fronts_;
  changed_.clear();
}

std::optional<Intake> CapLines::At(Agent program) {
  ReadChanges();
  if (seating_.cap_room(program) > 0) return BestOfAllPrograms(CapOf(program));
  const std::optional<Entry> first =
      seating_.room(program) > 0 ? FirstWithin(program) : std::nullopt;
  if (!first) return std::nullopt;
  return Intake{program, next_in_line_.Among(program, *first, [&](Entry entry) {
                  return IsWithinCap(program, entry);
                })};
}

void CapLines::Forget() {
  for (const Agent program : std::exchange(changed_, {}))
    SetFront(program, published_fronts_[program]);
  changed_.clear();
  changes_read_ = 0;
}

Agent CapLines::CapOf(Agent program) const {
  return program == kNobody ? kNobody : market_.rules().of(program).shared_cap;
}

// A turn gets better where a seat comes free, or where someone displaced begins to wait.
void CapLines::ReadChanges() {
  const Side& applicants = market_.applicants();
  for (const auto& [applicant, from, to] : seating_.changes().subspan(changes_read_)) {
    if (from != kUnplaced && CapOf(market_.ProgramOf(from)) != kNobody)
      UpdateTurn(market_.ProgramOf(from));
    for (Entry entry = applicants.begin[applicant]; entry < seating_.now().wanted_end[applicant];
         ++entry) {
      const auto [wanted, hers_there] = applicants.links[entry];
      if (CapOf(wanted) == kNobody) continue;
      if (to == kUnplaced) UpdateTurn(wanted);
      if (hers_there < fronts_[wanted].first_within && IsWithinCap(wanted, hers_there)) {
        SetFront(wanted, {fronts_[wanted].turn, hers_there});
      }
    }
  }
  changes_read_ = seating_.changes().size();
}

std::optional<CapLines::Turn> CapLines::TurnAt(Agent program) {
  if (seating_.room(program) <= 0) return std::nullopt;
  const bool is_by_lottery = next_in_line_.order() != WaitingOrder::kFewestMoves;
  const std::optional<Entry> next =
      is_by_lottery ? next_in_line_.At(program) : seating_.FirstWaiting(program);
  if (!next) return std::nullopt;
  return Turn{
      market_.programs().rank[*next],
      is_by_lottery ? next_in_line_.KeyInTie(*next, market_.cap_position(*next)).second : 0};
}

void CapLines::SetFront(Agent program, const Front& front) {
  std::set<std::pair<Turn, Agent>>& turns = turns_[CapOf(program)];
  const std::optional<Turn> before = fronts_[program].turn;
  if (before != front.turn) {
    if (before) turns.erase({*before, program});
    if (front.turn) turns.insert({*front.turn, program});
  }
  fronts_[program] = front;
  changed_.push_back(program);
}

bool CapLines::UpdateTurn(Agent program) {
  const std::optional<Turn> turn = TurnAt(program);
  if (turn == fronts_[program].turn) return false;
  SetFront(program, {turn, fronts_[program].first_within});
  return true;
}

std::optional<Intake> CapLines::BestOfAllPrograms(Agent cap) {
  const std::set<std::pair<Turn, Agent>>& turns = turns_[cap];
  while (!turns.empty() && UpdateTurn(turns.begin()->second)) {
  }
  // One applicant may be next at several programs, and then takes her favourite.
  const auto key = [&](Entry entry) {
    return std::pair(next_in_line_.KeyInTie(entry, market_.cap_position(entry)),
                     market_.programs().links[entry].mirror);
  };
  std::optional<Intake> best;
  for (const auto& [turn, program] : turns) {
    if (turn != turns.begin()->first) break;
    if (TurnAt(program) != turn) continue;
    const Entry entry = *next_in_line_.At(program);
    if (!best || key(entry) < key(best->entry)) best = {program, entry};
  }
  return best;
}

bool CapLines::IsWithinCap(Agent program, Entry entry) const {
  return CapOf(seating_.ProgramOf(market_.programs().links[entry].partner)) == CapOf(program);
}

std::optional<Entry> CapLines::FirstWithin(Agent program) {
  const Entry end = market_.programs().acceptable_end[program];
  Entry first = fronts_[program].first_within;
  while (first < end && !(seating_.Waits(first) && IsWithinCap(program, first))) ++first;
  if (first != fronts_[program].first_within) SetFront(program, {fronts_[program].turn, first});
  return first < end ? std::optional(first) : std::nullopt;
}

}  // namespace steadymatch
