// Waiting lists as a table that a spreadsheet opens.

#ifndef STEADYMATCH_CLIENT_FORMATS_RESULTS_WAITING_LIST_FILE_H_
#define STEADYMATCH_CLIENT_FORMATS_RESULTS_WAITING_LIST_FILE_H_

#include "steadymatch/client/formats/results/result_table.h"
#include "steadymatch/v1/waiting_list.pb.h"

namespace steadymatch::formats {

// Under "choice", for a program that the applicant did not list herself.
inline constexpr char kUnlistedCell[] = "unlisted";

// A row for each applicant on each list.
ResultTable TableOf(const v1::WaitingLists& lists);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RESULTS_WAITING_LIST_FILE_H_
