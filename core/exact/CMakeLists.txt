steadymatch_library(exact
  SOURCES bidders.cc narrowing.cc sat.cc stable_formula.cc unary_count.cc
  DEPS steadymatch_round CaDiCaL::cadical)
steadymatch_add_sealed_cadical(steadymatch_exact)
