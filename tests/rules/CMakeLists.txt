steadymatch_library(ruled_market
  SOURCES coupled_market.cc drawn_market.cc ruled_market.cc
  DEPS steadymatch_exhaustive)
steadymatch_not_fuzzed(steadymatch_ruled_market)

steadymatch_test(rules_test
  SOURCES couples_engine_test.cc couples_test.cc exhaustive_rules_test.cc most_placed_test.cc
          rules_engine_test.cc
  DEPS steadymatch_ruled_market steadymatch_engine steadymatch_generate steadymatch_test_support)

steadymatch_test(incremental_test
  SOURCES incremental_test.cc
  DEPS steadymatch_ruled_market steadymatch_stable)
