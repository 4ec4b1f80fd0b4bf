#include "steadymatch/core/waiting/cap_line.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace steadymatch {
namespace {

std::optional<Intake> BestOfAllPrograms(const SharedCap& cap, Seating& seating,
                                        NextInLine& next_in_line) {
  const Market& market = seating.market();
  const auto front_rank = [&](Agent program) -> std::optional<int32_t> {
    if (seating.room(program) <= 0) return std::nullopt;
    const std::optional<Entry> first = seating.FirstWaiting(program);
    return first ? std::optional(market.programs().rank[*first]) : std::nullopt;
  };
  int32_t best_rank = std::numeric_limits<int32_t>::max();
  for (const Agent program : cap.programs) {
    best_rank = std::min(best_rank, front_rank(program).value_or(best_rank));
  }
  // One applicant may be next at several programs, and then takes her favourite.
  const auto key = [&](Entry entry) {
    return std::pair(next_in_line.KeyInTie(entry, market.cap_position(entry)),
                     market.programs().links[entry].mirror);
  };
  std::optional<Intake> best;
  for (const Agent program : cap.programs) {
    if (front_rank(program) != best_rank) continue;
    const Entry entry = *next_in_line.At(program);
    if (!best || key(entry) < key(best->entry)) best = {program, entry};
  }
  return best;
}

std::optional<Intake> BestFromWithin(Agent program, Seating& seating, NextInLine& next_in_line) {
  const Market& market = seating.market();
  const Side& programs = market.programs();
  const auto is_within = [&](Entry entry) {
    const Agent place = seating.ProgramOf(programs.links[entry].partner);
    return place != kNobody &&
           market.rules().of(place).shared_cap == market.rules().of(program).shared_cap;
  };
  const Entry end = programs.acceptable_end[program];
  for (Entry entry = seating.FirstWaiting(program).value_or(end); entry < end; ++entry) {
    if (seating.Waits(entry) && is_within(entry)) {
      return Intake{program, next_in_line.Among(program, entry, is_within)};
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Intake> NextUnderCap(Agent program, Seating& seating, NextInLine& next_in_line) {
  const Rules& rules = seating.market().rules();
  if (seating.cap_room(program) > 0) {
    return BestOfAllPrograms(rules.shared_caps[rules.of(program).shared_cap], seating,
                             next_in_line);
  }
  return seating.room(program) > 0 ? BestFromWithin(program, seating, next_in_line) : std::nullopt;
}

}  // namespace steadymatch
