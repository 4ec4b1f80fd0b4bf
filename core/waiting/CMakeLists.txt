steadymatch_library(waiting
  SOURCES next_in_line.cc seating.cc waiting_list_repair.cc
  DEPS steadymatch_round)
