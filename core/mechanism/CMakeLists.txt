steadymatch_library(mechanism
  SOURCES block_mechanism.cc cap_mechanism.cc lattice_mechanism.cc mechanism.cc objections.cc
          plan.cc recent_forecasts.cc
  DEPS steadymatch_overbooking steadymatch_relaxed)
