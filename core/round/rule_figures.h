// How groups, guarantees, couples and closed programs fare in a matching. Leavers are not counted,
// and all REQUIRES feasible pairs.

#ifndef STEADYMATCH_CORE_ROUND_RULE_FIGURES_H_
#define STEADYMATCH_CORE_ROUND_RULE_FIGURES_H_

#include <map>
#include <vector>

#include "steadymatch/core/round/audit.h"

namespace steadymatch {

struct GroupFigures {
  int32_t applicants = 0;
  int32_t placed = 0;
  int32_t first_choices = 0;
  int32_t in_reserved_seats = 0;  // Of this group's reserves.
};

// By group, and last those who are in none. Empty for a market without groups.
std::vector<GroupFigures> FiguresByGroup(const Audit& audit);

struct GuaranteeFigures {
  int32_t guaranteed = 0;
  int32_t at_guaranteed_program = 0;
};

GuaranteeFigures FiguresOfGuarantees(const Audit& audit);

// Of the whole couples.
struct CoupleFigures {
  int32_t couples = 0;
  int32_t both_placed = 0;
  int32_t one_placed = 0;
  int32_t first_choices = 0;
};

CoupleFigures FiguresOfCouples(const Audit& audit);

// For each closed program: how many would rather be there.
std::map<Agent, int32_t> DemandAtClosedPrograms(const Audit& audit);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_RULE_FIGURES_H_
