steadymatch_library(season
  SOURCES fit.cc offer_chances.cc repairs.cc risk.cc season_figures.cc
  DEPS steadymatch_robust steadymatch_waiting)
