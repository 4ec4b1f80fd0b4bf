// The cells that give rules. They are kept as text, since most name something in another file, and
// rules/ makes sense of them once all files are read.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_RULE_CELLS_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_RULE_CELLS_H_

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "steadymatch/client/formats/sheet/sheet.h"

namespace steadymatch::formats {

enum class RuleField {
  // Of an applicant.
  kGroups,      // Their names.
  kMembership,  // Yes or no; the heading names the group.
  kGuarantee,
  kPartner,  // Her partner, or a label that the two share.
  // Of a program.
  kReserve,       // Seats or a percentage; the heading may name the group.
  kReserveGroup,  // The group, where it does not.
  kExclusive,     // Yes or no; the heading may name the group.
  kOpenSeatsFirst,
  kMinSize,
  kRevertsTo,
  kRevertingSeats,
  kCap,
  kCapCapacity,
  // Of a cap.
  kProgramsOfCap,
};

struct RuleColumn {
  RuleField field;
  int column;
};

struct RuleCell {
  RuleField field;
  std::string title;  // Of its column.
  std::string text;
  std::string place;
};

// Adds the row's cells that are not blank. One that differs from an earlier row's is a fault.
void ReadRuleCells(std::span<const RuleColumn> columns, int row, Sheet& sheet,
                   std::vector<RuleCell>& cells);

// A mark, or "Eligible" and "Not eligible".
std::optional<bool> ParseMembership(std::string_view text);

// Null if there is none.
const RuleCell* FindCell(std::span<const RuleCell> cells, RuleField field);

// For the account: "; minimum sizes in ...".
std::string DescribeRuleColumns(std::span<const RuleColumn> columns, const Sheet& sheet);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_RULE_CELLS_H_
