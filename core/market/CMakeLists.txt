steadymatch_library(market
  SOURCES create_market.cc departures.cc market.cc roster.cc scenarios.cc submitted_lists.cc ties.cc
  DEPS steadymatch_base absl::flat_hash_map)
