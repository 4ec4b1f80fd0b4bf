steadymatch_library(robust
  SOURCES baseline.cc cost_changes.cc differences.cc estimate.cc forecast.cc frontier.cc
          ideal_costs.cc nearest_optimum.cc objective.cc outlook.cc prepared_market.cc real_cut.cc
          risk.cc robust_stable.cc scenario_solver.cc scenario_worker.cc
  DEPS steadymatch_stable)
