steadymatch_library(exact
  SOURCES bidders.cc narrowing.cc sat.cc stable_formula.cc unary_count.cc
  DEPS steadymatch_round CaDiCaL::cadical)
