#include "steadymatch/client/formats/results/waiting_list_file.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace steadymatch::formats {

ResultTable TableOf(const v1::WaitingLists& lists) {
  ResultTable table{.name = "Waiting lists",
                    .headings = {"waiting_at", "position", "applicant", "choice", "current_place"},
                    .numeric_headings = {"position", "choice"}};
  const bool has_reserves = std::ranges::any_of(lists.programs(), [](const v1::WaitingList& list) {
    return std::ranges::any_of(list.applicants(), &v1::WaitingApplicant::reserves_size);
  });
  if (has_reserves) table.headings.emplace_back("reserves");
  const bool has_couples = std::ranges::any_of(lists.programs(), [](const v1::WaitingList& list) {
    return std::ranges::any_of(list.applicants(),
                               [](const auto& row) { return !row.partner().empty(); });
  });
  if (has_couples) table.headings.emplace_back("only_with");
  for (const v1::WaitingList& list : lists.programs()) {
    for (const v1::WaitingApplicant& row : list.applicants()) {
      table.rows.push_back({list.program(), absl::StrCat(row.position()), row.applicant(),
                            row.choice() == 0 ? kUnlistedCell : absl::StrCat(row.choice()),
                            row.current_program()});
      if (has_reserves) table.rows.back().push_back(absl::StrJoin(row.reserves(), "; "));
      if (has_couples) table.rows.back().push_back(row.partner());
    }
  }
  return table;
}

}  // namespace steadymatch::formats
