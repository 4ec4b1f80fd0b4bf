steadymatch_library(exhaustive SOURCES exhaustive.cc plain_market.cc DEPS steadymatch_market)
