steadymatch_library(round
  SOURCES audit.cc changes.cc explanation.cc round.cc statistics.cc
  DEPS steadymatch_market)
