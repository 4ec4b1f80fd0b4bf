steadymatch_library(mechanism
  SOURCES lattice_mechanism.cc mechanism.cc
  DEPS steadymatch_relaxed steadymatch_season)
