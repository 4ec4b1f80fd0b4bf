steadymatch_library(stable
  SOURCES best_stable.cc bulk_repair.cc capped_acceptance.cc deferred_acceptance.cc engagements.cc lattice.cc
          live_matching.cc live_reversions.cc live_settlement.cc local_repair.cc precedence.cc
          repair_base.cc settlement.cc
  DEPS steadymatch_couples steadymatch_min_cut)
