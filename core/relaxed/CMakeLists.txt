steadymatch_library(relaxed
  SOURCES improve_ties.cc rematch_relaxed.cc solve_relaxed.cc
  DEPS steadymatch_assignment steadymatch_robust steadymatch_stable)
set_target_properties(steadymatch_relaxed PROPERTIES EXCLUDE_FROM_ALL ON)
