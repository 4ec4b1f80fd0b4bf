steadymatch_library(season
  SOURCES offer_chances.cc repairs.cc risk.cc
  DEPS steadymatch_robust steadymatch_waiting)
