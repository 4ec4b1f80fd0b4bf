// A plan's moves against its seats over capacity, as inline SVG.

#ifndef STEADYMATCH_CLIENT_REPORT_PLAN_CHART_H_
#define STEADYMATCH_CLIENT_REPORT_PLAN_CHART_H_

#include <string>

#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::report {

// A line for each waiting order that was overbooked for, from no overbooking to the most.
std::string PlanChart(const v1::Plan& plan);

}  // namespace steadymatch::report

#endif  // STEADYMATCH_CLIENT_REPORT_PLAN_CHART_H_
