#include "steadymatch/core/waiting/couple_line.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace steadymatch {
namespace {

// Her partner's entry in the list of the program to which this pair would move him, if any.
std::optional<Intake> ArrivalOfPartner(const Seating& seating, Agent applicant,
                                       const Places& places) {
  const Market& market = seating.market();
  const Entry his = places[1 - market.rules().MemberOf(applicant)];
  if (his == kUnplaced || his == seating.matching()[market.rules().PartnerOf(applicant)])
    return std::nullopt;
  const auto [program, entry] = market.applicants().links[his];
  return Intake{program, entry};
}

// Whether he may have the seat that she gives up. Whoever is before him there was before her too.
bool TakesHerSeat(const Seating& seating, Agent applicant, const Intake& his) {
  return seating.ProgramOf(applicant) == his.program && seating.room(his.program) == 0 &&
         his.entry < seating.market().applicants().links[seating.matching()[applicant]].mirror;
}

std::optional<int32_t> BestPairWithSeats(Agent program, Entry entry, const Seating& seating) {
  const Link link = seating.market().programs().links[entry];
  return seating.now().BestAwaitedPair(seating.market(), link, [&](const Places& places) {
    const std::optional<Intake> his = ArrivalOfPartner(seating, link.partner, places);
    if (!his || TakesHerSeat(seating, link.partner, *his)) return true;
    if (his->program != program) return seating.room(his->program) > 0;
    return seating.room(program) >= 2 && his->entry < entry;
  });
}

std::optional<Intake> FirstWhoCanMove(Agent program, const Seating& seating,
                                      NextInLine& next_in_line) {
  const std::vector<int32_t>& rank = seating.market().programs().rank;
  const auto turn = [&](Entry entry) {
    return std::pair(rank[entry], next_in_line.KeyInTie(entry, entry));
  };
  std::optional<Intake> first;
  if (const std::optional<Entry> single = next_in_line.At(program)) first = {program, *single};
  for (const Entry entry : seating.market().CoupledEntriesOf(program)) {
    if (first && rank[entry] > rank[first->entry]) break;
    if (first && turn(entry) > turn(first->entry)) continue;
    if (const std::optional<int32_t> pair = BestPairWithSeats(program, entry, seating)) {
      first = {program, entry, pair};
    }
  }
  return first;
}

}  // namespace

std::optional<Intake> NextWithCouples(Agent program, const Seating& seating,
                                      NextInLine& next_in_line) {
  const Market& market = seating.market();
  const auto applicant_of = [&](const Intake& intake) {
    return market.programs().links[intake.entry].partner;
  };
  std::optional<Intake> next = FirstWhoCanMove(program, seating, next_in_line);
  std::vector<Agent> asked;
  while (next && next->pair) {
    asked.push_back(next->program);
    const Agent applicant = applicant_of(*next);
    const Places& places = market.ListOfCouple(market.rules().CoupleOf(applicant))[*next->pair];
    const std::optional<Intake> his = ArrivalOfPartner(seating, applicant, places);
    if (!his || TakesHerSeat(seating, applicant, *his)) break;
    if (std::ranges::count(asked, his->program) > 0) break;
    // There is one, since he can move.
    const Intake there = *FirstWhoCanMove(his->program, seating, next_in_line);
    if (there.entry == his->entry && there.pair == next->pair) break;
    next = there;
  }
  return next;
}

}  // namespace steadymatch
