steadymatch_library(round
  SOURCES audit.cc changes.cc explanation.cc publication.cc round.cc statistics.cc
  DEPS steadymatch_market)
