// One self-contained HTML page about a market, for a committee. It has no scripts and loads
// nothing, and its size does not grow with the market.

#ifndef STEADYMATCH_CLIENT_REPORT_REPORT_H_
#define STEADYMATCH_CLIENT_REPORT_REPORT_H_

#include <optional>
#include <string>

#include "steadymatch/v1/analysis.pb.h"
#include "steadymatch/v1/market.pb.h"
#include "steadymatch/v1/matching.pb.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::report {

// The page shows this many rows of each risk table.
inline constexpr int kRiskRows = 10;

// The service's answers, all for one market, leave model and `nu`.
struct Results {
  bool has_regret() const { return robust.score().has_expected_regret(); }

  // The heading, and the market's file or name. Either may be empty.
  std::string title;
  std::string source;
  // With its summary. The agents are not read.
  v1::Market market;
  // If so, what is said of all stable matchings holds only for this tie-break.
  bool has_ties = false;
  // Set if the market has ties and does not improve them.
  std::optional<v1::TieImprovement> possible_tie_improvement;

  // Not set if nobody may leave.
  std::optional<v1::Plan> plan;

  // Under shared caps it is the applicant-optimal one; there is then no regret, frontier or least
  // cost, and perhaps no program-optimal matching.
  v1::Matching robust;
  v1::Matching applicant_optimal;
  v1::Matching program_optimal;
  v1::Matching least_cost;
  v1::Frontier frontier;
  // Of `robust`.
  v1::Risk risk;

  std::optional<v1::Matching> relaxed;
  v1::Frontier relaxed_frontier;
};

// Whether any list gives two entries the same cost.
bool HasTies(const v1::Market& market);

std::string RenderReport(const Results& results);

}  // namespace steadymatch::report

#endif  // STEADYMATCH_CLIENT_REPORT_REPORT_H_
