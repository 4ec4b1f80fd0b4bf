// A plan in words, the same in the report and on the terminal.

#ifndef STEADYMATCH_CLIENT_REPORT_PLAN_PHRASES_H_
#define STEADYMATCH_CLIENT_REPORT_PLAN_PHRASES_H_

#include <string>
#include <vector>

#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::report {

// "robust", "overbooked at 0.05".
std::string PublishingLabel(const v1::PlanRow& row);

// A mean over seasons: "13,091", "58.2", "0".
std::string Mean(double value);

// The headings, then each row: two cells of text, and the rest figures.
std::vector<std::vector<std::string>> PlanCells(const v1::Plan& plan);

// One sentence on what the recommended row is, and one on what it saves and costs.
std::string PlanAdvice(const v1::Plan& plan);
std::string PlanGain(const v1::Plan& plan);

// The flags that do what the row says. Empty for a repair that no policy makes.
std::string SolveFlagsOf(const v1::PlanRow& row);
std::string RematchFlagsOf(const v1::PlanRow& row);

}  // namespace steadymatch::report

#endif  // STEADYMATCH_CLIENT_REPORT_PLAN_PHRASES_H_
