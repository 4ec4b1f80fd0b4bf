steadymatch_library(round
  SOURCES audit.cc block_round.cc breaches.cc changes.cc couples.cc explanation.cc
          own_settlement.cc publication.cc reserve_seats.cc round.cc rule_figures.cc statistics.cc
  DEPS steadymatch_market)
