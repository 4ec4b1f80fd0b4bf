#include "steadymatch/core/round/couples.h"

#include <algorithm>
#include <set>

namespace steadymatch {
namespace {

// By how much a whole couple's term in the social cost exceeds its members' as singles.
double CostOverSingles(const Market& market, int32_t couple, const Places& places) {
  double excess = 2 * market.Power(market.CoupleCost(couple, PositionOf(market, couple, places)));
  for (const Member member : kMembers) {
    const Agent applicant = market.rules().couples[couple].members[member];
    excess -= market.Power(market.ApplicantCost(applicant, places[member]));
  }
  return excess * market.applicants().weight;
}

}  // namespace

int32_t WholeCoupleOf(const Round& round, Agent applicant) {
  const Rules& rules = round.market().rules();
  const int32_t couple = rules.CoupleOf(applicant);
  if (couple == kNobody) return kNobody;
  for (const Agent member : rules.couples[couple].members) {
    if (round.capacity(Role::kApplicant, member) == 0) return kNobody;
  }
  return couple;
}

Places PlacesIn(const Matching& matching, const Couple& couple) {
  return {matching[couple.members[0]], matching[couple.members[1]]};
}

int32_t PositionOf(const Market& market, int32_t couple, const Places& places) {
  const std::span<const Places> list = market.ListOfCouple(couple);
  return static_cast<int32_t>(std::ranges::find(list, places) - list.begin());
}

bool AreAtOneProgram(const Market& market, const Places& places) {
  return places[0] >= 0 && places[1] >= 0 &&
         market.ProgramOf(places[0]) == market.ProgramOf(places[1]);
}

bool IsAcceptable(const Market& market, int32_t couple, const Places& places) {
  return std::ranges::all_of(kMembers, [&](Member member) {
    const Agent applicant = market.rules().couples[couple].members[member];
    return places[member] != kNotReturned &&
           places[member] < market.applicants().acceptable_end[applicant];
  });
}

int32_t ChoiceOf(const Round& round, const Matching& matching, Agent applicant) {
  const Market& market = round.market();
  const int32_t couple = WholeCoupleOf(round, applicant);
  if (couple == kNobody)
    return market.ChoiceAt(applicant, market.applicants().rank[matching[applicant]]);
  return 1 + PositionOf(market, couple, PlacesIn(matching, market.rules().couples[couple]));
}

Cost CostOf(const Round& round, const Matching& matching, Agent applicant) {
  const Market& market = round.market();
  const int32_t couple = WholeCoupleOf(round, applicant);
  if (couple == kNobody) return market.ApplicantCost(applicant, matching[applicant]);
  const Places places = PlacesIn(matching, market.rules().couples[couple]);
  return market.CoupleCost(couple, PositionOf(market, couple, places));
}

double CostChangeOfCouples(const Round& round, const Matching& matching, const LeaverSet& leavers) {
  const Market& market = round.market();
  if (market.rules().couples.empty()) return 0;
  std::set<int32_t> affected;
  for (const Agent applicant : leavers.applicants) affected.insert(WholeCoupleOf(round, applicant));
  for (const Agent program : leavers.programs) {
    for (const Entry entry : market.CoupledEntriesOf(program)) {
      affected.insert(WholeCoupleOf(round, market.programs().links[entry].partner));
    }
  }
  affected.erase(kNobody);

  double change = 0;
  for (const int32_t couple : affected) {
    const Couple& both = market.rules().couples[couple];
    Places places = PlacesIn(matching, both);
    change -= CostOverSingles(market, couple, places);
    const auto leaves = [&](Agent member) { return leavers.Include(Role::kApplicant, member); };
    if (std::ranges::any_of(both.members, leaves)) continue;
    for (Entry& place : places) {
      if (place != kUnplaced && leavers.Include(Role::kProgram, market.ProgramOf(place))) {
        place = kUnplaced;
      }
    }
    change += CostOverSingles(market, couple, places);
  }
  return change;
}

}  // namespace steadymatch
