steadymatch_library(relaxed
  SOURCES improve_ties.cc rematch_relaxed.cc solve_relaxed.cc
  DEPS steadymatch_assignment steadymatch_robust steadymatch_stable)
