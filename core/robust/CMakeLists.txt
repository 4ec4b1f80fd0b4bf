steadymatch_library(robust
  SOURCES forecast.cc frontier.cc objective.cc prepared_market.cc
          scenarios/baseline.cc scenarios/differences.cc scenarios/scenario_solver.cc
          scenarios/scenario_worker.cc
          scoring/estimate.cc scoring/ideal_costs.cc scoring/outlook.cc
          solvers/cost_changes.cc solvers/nearest_optimum.cc solvers/real_cut.cc
          solvers/robust_stable.cc
  DEPS steadymatch_stable)
