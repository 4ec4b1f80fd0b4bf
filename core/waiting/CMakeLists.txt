steadymatch_library(waiting
  SOURCES cap_line.cc couple_line.cc next_in_line.cc reserve_line.cc seating.cc waiting_list_repair.cc
  DEPS steadymatch_round)
