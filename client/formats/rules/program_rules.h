// Reserves, minimum sizes and reversions, from the programs' rule cells.

#ifndef STEADYMATCH_CLIENT_FORMATS_RULES_PROGRAM_RULES_H_
#define STEADYMATCH_CLIENT_FORMATS_RULES_PROGRAM_RULES_H_

#include <optional>
#include <string>
#include <vector>

#include "steadymatch/client/formats/rules/groups.h"

namespace steadymatch::formats {

// The groups for which some program has a reserve, each once.
std::vector<std::string> ReservedGroups(const Lists& programs, GroupNames& names);

// A whole number of seats. None for a placeholder, and after a fault.
std::optional<int> ReadSeats(const RuleCell& cell, Findings& findings);

// `market` has the programs, in the same order.
void AddProgramRules(const Lists& programs, bool open_seats_first, GroupNames& names,
                     v1::Market& market, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RULES_PROGRAM_RULES_H_
