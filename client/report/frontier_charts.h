// The two views of the frontier: regret against cost, and the objective against `nu`.

#ifndef STEADYMATCH_CLIENT_REPORT_FRONTIER_CHARTS_H_
#define STEADYMATCH_CLIENT_REPORT_FRONTIER_CHARTS_H_

#include <map>
#include <string>

#include "steadymatch/client/report/report.h"

namespace steadymatch::report {

// The stable segments that the page names, by index, each with its letter: all of a few, or else an
// even selection with both ends and the chosen one.
std::map<int, std::string> NamedSegments(const Results& results);

std::string TradeOffChart(const Results& results);
std::string ObjectiveChart(const Results& results);

}  // namespace steadymatch::report

#endif  // STEADYMATCH_CLIENT_REPORT_FRONTIER_CHARTS_H_
