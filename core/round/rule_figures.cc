#include "steadymatch/core/round/rule_figures.h"

#include "steadymatch/core/round/couples.h"
#include "steadymatch/core/round/publication.h"

namespace steadymatch {

std::vector<GroupFigures> FiguresByGroup(const Audit& audit) {
  const Market& market = audit.round().market();
  const Rules& rules = market.rules();
  if (rules.group_names.empty()) return {};
  std::vector<GroupFigures> figures(rules.group_names.size() + 1);
  for (Agent applicant = 0; applicant < market.applicants().size(); ++applicant) {
    if (audit.round().capacity(Role::kApplicant, applicant) == 0) continue;
    const Entry place = audit.matching()[applicant];
    const auto count_in = [&](GroupFigures& group) {
      ++group.applicants;
      if (place == kUnplaced) return;
      ++group.placed;
      if (ChoiceOf(audit.round(), audit.matching(), applicant) == 1) ++group.first_choices;
    };
    for (const Group group : rules.GroupsOf(applicant)) count_in(figures[group]);
    if (rules.GroupsOf(applicant).empty()) count_in(figures.back());
    if (const Reserve* reserve = audit.ReserveOf(applicant)) {
      ++figures[reserve->group].in_reserved_seats;
    }
  }
  return figures;
}

GuaranteeFigures FiguresOfGuarantees(const Audit& audit) {
  const Market& market = audit.round().market();
  const std::vector<Agent>& programs = market.rules().guaranteed_program;
  GuaranteeFigures figures;
  for (Agent applicant = 0; applicant < std::ssize(programs); ++applicant) {
    if (programs[applicant] == kNobody) continue;
    if (audit.round().capacity(Role::kApplicant, applicant) == 0) continue;
    ++figures.guaranteed;
    const Entry place = audit.matching()[applicant];
    if (place != kUnplaced && market.ProgramOf(place) == programs[applicant]) {
      ++figures.at_guaranteed_program;
    }
  }
  return figures;
}

CoupleFigures FiguresOfCouples(const Audit& audit) {
  const Market& market = audit.round().market();
  CoupleFigures figures;
  for (const Couple& both : market.rules().couples) {
    const int32_t couple = WholeCoupleOf(audit.round(), both.members[0]);
    if (couple == kNobody) continue;
    ++figures.couples;
    const Places places = PlacesIn(audit.matching(), both);
    const int64_t unplaced = std::ranges::count(places, kUnplaced);
    if (unplaced == 0) ++figures.both_placed;
    if (unplaced == 1) ++figures.one_placed;
    if (!both.pairs.empty() && places == market.ListOfCouple(couple).front())
      ++figures.first_choices;
  }
  return figures;
}

std::map<Agent, int32_t> DemandAtClosedPrograms(const Audit& audit) {
  const Round& round = audit.round();
  const Side& programs = round.market().programs();
  std::map<Agent, int32_t> demand;
  for (Agent program = 0; program < programs.size(); ++program) {
    // One whose seats were all cut may still hold applicants, and is then only overfull.
    if (!round.IsClosed(program) || audit.admitted(program) > 0) continue;
    int32_t& count = demand[program];
    for (Entry entry = programs.begin[program]; entry < programs.acceptable_end[program]; ++entry) {
      const auto [applicant, mirror] = programs.links[entry];
      if (round.capacity(Role::kApplicant, applicant) == 0) continue;
      const Entry place = audit.matching()[applicant];
      if (mirror < WantedEnd(round.market().applicants(), applicant, place)) ++count;
    }
  }
  return demand;
}

}  // namespace steadymatch
