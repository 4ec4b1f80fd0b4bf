#include "steadymatch/client/formats/sheet/agent_columns.h"

#include <algorithm>
#include <vector>

namespace steadymatch::formats {
namespace {

// Of "Student name" and "Student ID", the second.
std::optional<int> TakeRoleColumn(Sheet& sheet, Role role) {
  const bool has_id = !sheet
                           .Unused([&](int column) {
                             return sheet.heading(column).Names(role, true) &&
                                    !sheet.heading(column).Has(kNameWord | kEmailWord);
                           })
                           .empty();
  return sheet.Take([&](const Heading& heading) {
    return heading.Names(role, true) && !(has_id && heading.Has(kNameWord | kEmailWord));
  });
}

}  // namespace

AgentColumns::AgentColumns(Sheet& sheet)
    : sheet_(sheet),
      applicant_(TakeRoleColumn(sheet, Role::kApplicant)),
      program_(TakeRoleColumn(sheet, Role::kProgram)) {
  if (applicant_ || program_) return;
  side_ = sheet.Take([](const Heading& heading) { return heading.IsOnly(kSideWord); });
  if (!side_) return;
  applicant_ = program_ =
      sheet.Take([](const Heading& heading) { return heading.IsOnly(kLabelWords); });
}

std::string_view AgentColumns::Id(int row, Role role) const {
  if (!Has(role) || (side_ && !Heading::Of(sheet_.cell(row, *side_)).Names(role, true))) return {};
  return sheet_.cell(row, *column(role));
}

}  // namespace steadymatch::formats
