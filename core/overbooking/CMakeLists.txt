steadymatch_library(overbooking
  SOURCES cutoffs.cc extra_offers.cc overbook.cc price.cc rehearsal.cc
  DEPS steadymatch_season)
