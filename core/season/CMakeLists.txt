steadymatch_library(season SOURCES risk.cc DEPS steadymatch_robust)
