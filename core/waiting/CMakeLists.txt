steadymatch_library(waiting
  SOURCES cap_line.cc next_in_line.cc seating.cc waiting_list_repair.cc
          check/cap_promises.cc check/check_promises.cc check/couple_promises.cc
          check/reserve_promises.cc check/round_result.cc
          couples/couple_line.cc couples/couple_seats.cc couples/couple_wishes.cc
          reserves/member_line.cc reserves/reserve_cohort.cc reserves/reserve_line.cc
  DEPS steadymatch_round absl::btree absl::flat_hash_map absl::flat_hash_set absl::inlined_vector)
