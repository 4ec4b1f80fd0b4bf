steadymatch_library(stable
  SOURCES best_stable.cc deferred_acceptance.cc engagements.cc lattice.cc local_repair.cc
          precedence.cc repair_base.cc
  DEPS steadymatch_round steadymatch_min_cut)
