// What the results come to, in plain words. The texts are not HTML, and may hold users' ids.

#ifndef STEADYMATCH_CLIENT_REPORT_FINDINGS_H_
#define STEADYMATCH_CLIENT_REPORT_FINDINGS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "steadymatch/client/report/report.h"

namespace steadymatch::report {

struct Finding {
  std::string headline;
  std::string detail;
};

std::vector<Finding> MainFindings(const Results& results);

// What the figures rest on: the leave model, the tie-break and the costs.
std::vector<Finding> Assumptions(const Results& results);

// The index of the frontier's segment that holds the robust matching.
int ChosenSegment(const Results& results);

// The number of applicants whose place differs between two matchings.
int64_t CountDifferences(const v1::Matching& left, const v1::Matching& right);

}  // namespace steadymatch::report

#endif  // STEADYMATCH_CLIENT_REPORT_FINDINGS_H_
