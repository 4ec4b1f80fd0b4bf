steadymatch_library(market
  SOURCES create_market.cc departures.cc last_choices.cc lottery.cc market.cc roster.cc
          scenarios.cc submitted_lists.cc ties.cc
          rules/blocks.cc rules/choice.cc rules/index_rules.cc rules/read_couples.cc
          rules/read_rules.cc rules/rewrite_lists.cc rules/rules.cc
  DEPS steadymatch_base absl::flat_hash_map)
