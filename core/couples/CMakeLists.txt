steadymatch_library(couples
  SOURCES match_couples.cc rising_couples.cc roth_peranson.cc
  DEPS steadymatch_exact)
