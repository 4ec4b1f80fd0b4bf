steadymatch_library(most_placed
  SOURCES chains.cc cutoff_search.cc kiraly.cc most_placed.cc relaxation.cc
  DEPS steadymatch_exact steadymatch_relaxed)
