steadymatch_library(overbooking
  SOURCES cutoffs.cc overbook.cc price.cc rehearsal.cc
  DEPS steadymatch_season)
