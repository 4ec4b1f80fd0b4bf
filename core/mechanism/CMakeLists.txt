steadymatch_library(mechanism
  SOURCES block_mechanism.cc cap_mechanism.cc couple_mechanism.cc lattice_mechanism.cc mechanism.cc
          objections.cc plan.cc recent_forecasts.cc rerun_mechanism.cc
  DEPS steadymatch_overbooking steadymatch_relaxed)
