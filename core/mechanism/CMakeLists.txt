steadymatch_library(mechanism
  SOURCES lattice_mechanism.cc mechanism.cc plan.cc recent_forecasts.cc
  DEPS steadymatch_overbooking steadymatch_relaxed)
