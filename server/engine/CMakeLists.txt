steadymatch_library(engine
  SOURCES amendment.cc analysis.cc closures.cc explain.cc fit.cc loaded_market.cc misfit.cc
          overbooking.cc plan.cc rank_names.cc rematch.cc solve.cc waiting_lists.cc
          read/read_leave_model.cc read/read_market.cc read/read_matching.cc read/repair_options.cc
          read/request_fields.cc read/stored_settlement.cc
          wire/wire_agents.cc wire/wire_market.cc wire/wire_rates.cc
          write/write_misses.cc write/write_results.cc write/write_rules.cc write/write_searches.cc
  DEPS steadymatch_messages steadymatch_mechanism steadymatch_most_placed absl::cleanup
       absl::flat_hash_map absl::node_hash_set)
