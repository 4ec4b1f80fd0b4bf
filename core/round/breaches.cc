#include "steadymatch/core/round/breaches.h"

#include <algorithm>
#include <bit>

#include "steadymatch/core/round/couples.h"
#include "steadymatch/core/round/publication.h"

namespace steadymatch {
namespace {

void FindReservesNotKept(const Audit& audit, Agent program, std::vector<Breach>& breaches) {
  const Round& round = audit.round();
  const Market& market = round.market();
  const Side& programs = market.programs();
  Claims unfilled = 0;
  for (Block block = 0; block < std::ssize(market.rules().of(program).reserves); ++block) {
    const FilledBlock& filled = audit.held_seats().block(program, block);
    if (filled.members < filled.seats) unfilled |= ClaimTo(block);
  }
  for (Entry entry = programs.begin[program];
       unfilled != 0 && entry < programs.acceptable_end[program]; ++entry) {
    const Claims claims = market.claims(entry) & unfilled;
    if (claims == 0) continue;
    const auto [applicant, hers] = programs.links[entry];
    if (round.HasLeft(Role::kApplicant, applicant) || round.IsSettled(applicant) ||
        !audit.Blocks(hers)) {
      continue;
    }
    const auto block = static_cast<Block>(std::countr_zero(claims));
    breaches.push_back({BreachKind::kReserveNotKept, program, block, applicant});
    unfilled &= ~ClaimTo(block);
  }
}

bool HasUnlistedPair(const Round& round, const Matching& matching, const Couple& both) {
  const int32_t couple = WholeCoupleOf(round, both.members[0]);
  const Places places = PlacesIn(matching, both);
  return couple != kNobody && places != Places{kUnplaced, kUnplaced} &&
         PositionOf(round.market(), couple, places) == std::ssize(both.pairs);
}

}  // namespace

bool LacksGuaranteedPlace(const Round& round, const Matching& matching, Agent applicant) {
  const Market& market = round.market();
  const Agent program = market.rules().GuaranteedProgramOf(applicant);
  if (program == kNobody || round.capacity(Role::kApplicant, applicant) == 0 ||
      round.IsSettled(applicant)) {
    return false;
  }
  if (const int32_t couple = WholeCoupleOf(round, applicant); couple != kNobody) {
    const Couple& both = market.rules().couples[couple];
    const auto guaranteed = std::ranges::find(both.pairs, market.rules().GuaranteedPairOf(both));
    const bool is_there = matching[applicant] == market.FindPair(applicant, program);
    return !is_there &&
           guaranteed - both.pairs.begin() < PositionOf(market, couple, PlacesIn(matching, both));
  }
  return *market.FindPair(applicant, program) <
         WantedEnd(market.applicants(), applicant, matching[applicant]);
}

std::vector<Breach> FindExclusiveSeatsTaken(const Audit& audit, const SeatsByProgram& allowed) {
  const Rules& rules = audit.round().market().rules();
  std::vector<Breach> breaches;
  for (Agent program = 0; program < std::ssize(rules.programs); ++program) {
    if (rules.of(program).exclusive != 0 &&
        audit.extra_seats(program) > SeatsAt(allowed, program)) {
      breaches.push_back({BreachKind::kExclusiveSeatsTaken, program});
    }
  }
  return breaches;
}

std::vector<Breach> FindBreaches(const Audit& audit, const SeatsByProgram& allowed) {
  const Round& round = audit.round();
  const Rules& rules = round.market().rules();
  std::vector<Breach> breaches = FindExclusiveSeatsTaken(audit, allowed);
  for (Agent applicant = 0; applicant < std::ssize(rules.guaranteed_program); ++applicant) {
    if (LacksGuaranteedPlace(round, audit.matching(), applicant)) {
      breaches.push_back({BreachKind::kGuaranteeNotKept, applicant});
    }
  }
  for (Agent program = 0; program < std::ssize(rules.programs); ++program) {
    if (audit.admitted(program) > 0 && audit.admitted(program) < rules.of(program).min_size) {
      breaches.push_back({BreachKind::kBelowMinimum, program});
    }
  }
  for (Agent cap = 0; cap < std::ssize(rules.shared_caps); ++cap) {
    if (audit.cap_room(cap) < 0) breaches.push_back({BreachKind::kCapOverloaded, cap});
  }
  for (Agent program = 0; program < std::ssize(rules.programs); ++program) {
    FindReservesNotKept(audit, program, breaches);
  }
  for (const Couple& couple : rules.couples) {
    if (HasUnlistedPair(round, audit.matching(), couple)) {
      breaches.push_back({BreachKind::kPairNotListed, couple.members[0]});
    }
  }
  return breaches;
}

}  // namespace steadymatch
