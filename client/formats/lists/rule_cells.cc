#include "steadymatch/client/formats/lists/rule_cells.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::formats {
namespace {

const char* SubjectOf(RuleField field) {
  switch (field) {
    case RuleField::kGroups:
    case RuleField::kMembership:
      return "groups";
    case RuleField::kGuarantee:
      return "guaranteed places";
    case RuleField::kPartner:
      return "couples";
    case RuleField::kReserve:
    case RuleField::kReserveGroup:
    case RuleField::kExclusive:
    case RuleField::kOpenSeatsFirst:
      return "reserves";
    case RuleField::kMinSize:
      return "minimum sizes";
    case RuleField::kRevertsTo:
    case RuleField::kRevertingSeats:
      return "reversions";
    case RuleField::kCap:
    case RuleField::kCapCapacity:
      return "shared caps";
    case RuleField::kProgramsOfCap:
      return "their programs";
  }
  return "";
}

}  // namespace

void ReadRuleCells(std::span<const RuleColumn> columns, int row, Sheet& sheet,
                   std::vector<RuleCell>& cells) {
  for (const RuleColumn& rule : columns) {
    const std::string text = CleanName(sheet.cell(row, rule.column));
    if (text.empty()) continue;
    const std::string title = sheet.TitleOrLabel(rule.column);
    const auto earlier = std::ranges::find(cells, title, &RuleCell::title);
    if (earlier == cells.end()) {
      cells.push_back({rule.field, title, text, sheet.source().At(sheet.place(row, rule.column))});
    } else if (earlier->text != text) {
      sheet.AddFault(row, rule.column,
                     absl::StrCat(Quoted(text), " contradicts ", earlier->place, ", which says ",
                                  Quoted(earlier->text)));
    }
  }
}

std::optional<bool> ParseMembership(std::string_view text) {
  const std::string words = FoldCase(CleanName(text));
  if (words == "eligible") return true;
  if (words == "not eligible" || words == "ineligible") return false;
  return ParseMark(text);
}

const RuleCell* FindCell(std::span<const RuleCell> cells, RuleField field) {
  const auto found = std::ranges::find(cells, field, &RuleCell::field);
  return found == cells.end() ? nullptr : &*found;
}

std::string DescribeRuleColumns(std::span<const RuleColumn> columns, const Sheet& sheet) {
  std::map<std::string, std::vector<int>> by_subject;
  for (const auto& [field, column] : columns) by_subject[SubjectOf(field)].push_back(column);
  std::string text;
  for (const auto& [subject, its_columns] : by_subject) {
    absl::StrAppend(&text, "; ", subject, " in ", sheet.Labels(its_columns));
  }
  return text;
}

}  // namespace steadymatch::formats
