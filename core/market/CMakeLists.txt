steadymatch_library(market
  SOURCES changes.cc create_market.cc departures.cc explanation.cc market.cc roster.cc scenarios.cc
          statistics.cc submitted_lists.cc ties.cc
  DEPS steadymatch_base absl::flat_hash_map OpenSSL::Crypto)
