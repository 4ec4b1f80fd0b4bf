#include "steadymatch/client/formats/results/waiting_list_file.h"

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/results/cell_guard.h"

namespace steadymatch::formats {

std::string WaitingListsToCsv(const v1::WaitingLists& lists) {
  std::string text =
      absl::StrCat(kByteOrderMark, "waiting_at,position,applicant,choice,current_place\r\n");
  for (const v1::WaitingList& list : lists.programs()) {
    for (const v1::WaitingApplicant& row : list.applicants()) {
      absl::StrAppend(&text, IdCell(list.program()), ",", row.position(), ",",
                      IdCell(row.applicant()), ",", row.choice(), ",",
                      IdCell(row.current_program()), "\r\n");
    }
  }
  return text;
}

}  // namespace steadymatch::formats
