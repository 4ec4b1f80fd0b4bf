steadymatch_library(ruled_market
  SOURCES coupled_market.cc drawn_market.cc ruled_market.cc
  DEPS steadymatch_exhaustive)
steadymatch_not_fuzzed(steadymatch_ruled_market)

steadymatch_library(random_season SOURCES random_season.cc DEPS steadymatch_exhaustive steadymatch_mechanism)
steadymatch_not_fuzzed(steadymatch_random_season)

steadymatch_test(waiting_rules_test
  SOURCES waiting_examples_test.cc waiting_promises_test.cc
  DEPS steadymatch_random_season steadymatch_engine steadymatch_generate)

steadymatch_test(rules_test
  SOURCES couples_engine_test.cc couples_test.cc exhaustive_rules_test.cc most_placed_test.cc
          rules_engine_test.cc
  DEPS steadymatch_ruled_market steadymatch_engine steadymatch_generate steadymatch_test_support)

steadymatch_test(incremental_test
  SOURCES incremental_test.cc
  DEPS steadymatch_ruled_market steadymatch_stable)
