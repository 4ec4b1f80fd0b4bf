#include "steadymatch/client/formats/results/waiting_list_file.h"

#include "absl/strings/str_cat.h"

namespace steadymatch::formats {

ResultTable TableOf(const v1::WaitingLists& lists) {
  ResultTable table{.name = "Waiting lists",
                    .headings = {"waiting_at", "position", "applicant", "choice", "current_place"},
                    .numeric_headings = {"position", "choice"}};
  for (const v1::WaitingList& list : lists.programs()) {
    for (const v1::WaitingApplicant& row : list.applicants()) {
      table.rows.push_back({list.program(), absl::StrCat(row.position()), row.applicant(),
                            absl::StrCat(row.choice()), row.current_program()});
    }
  }
  return table;
}

}  // namespace steadymatch::formats
