steadymatch_library(mechanism
  SOURCES lattice_mechanism.cc mechanism.cc recent_forecasts.cc
  DEPS steadymatch_relaxed steadymatch_season)
