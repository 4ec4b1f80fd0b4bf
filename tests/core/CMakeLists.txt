steadymatch_library(exhaustive
  SOURCES exhaustive.cc plain_market.cc waiting_promises.cc
  DEPS steadymatch_round)
steadymatch_not_fuzzed(steadymatch_exhaustive)

steadymatch_test(core_test
  SOURCES base_test.cc best_stable_test.cc forecast_test.cc frontier_test.cc lattice_test.cc
          leave_model_test.cc market_test.cc min_cut_test.cc risk_test.cc scenario_optima_test.cc statistics_test.cc
          ties_test.cc waiting_list_test.cc
  DEPS steadymatch_exhaustive steadymatch_mechanism
  LABELS threads)
