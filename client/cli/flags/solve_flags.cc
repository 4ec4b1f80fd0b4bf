#include "steadymatch/client/cli/flags/solve_flags.h"

#include "steadymatch/client/cli/flags/flags.h"

namespace steadymatch::cli {

void SolveFlags::AddTo(CLI::App& app, CLI::Option* excluded) {
  for (CLI::Option* option : {
           AddNuFlag(app, nu_),
           AddEnumFlag(app, "--goal", goal_,
                       "What to look for (default robust; applicant-optimal with --overbook, "
                       "shared caps or couples)"),
           AddProbabilityFlag(app, "--overbook", overbook_risk_,
                              "Offer extra places, so that withdrawals cause fewer moves; at most "
                              "this share of programs ends over capacity")
               ->type_name("RISK"),
           app.add_flag("--relaxed", relaxed_, "Search all matchings, not only the stable ones"),
           app.add_flag("--nearest-optimum", nearest_optimum_,
                        "Measure regret against the nearest of tied optima"),
       }) {
    if (excluded != nullptr) option->excludes(excluded);
  }
}

v1::SolveRequest SolveFlags::ToRequest() const {
  v1::SolveRequest request;
  if (nu_) request.set_nu(*nu_);
  if (goal_) request.set_goal(*goal_);
  if (overbook_risk_) request.set_overbook_risk(*overbook_risk_);
  request.set_relaxed(relaxed_);
  request.set_nearest_optimum(nearest_optimum_);
  return request;
}

}  // namespace steadymatch::cli
