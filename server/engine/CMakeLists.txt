steadymatch_library(engine
  SOURCES amendment.cc analysis.cc closures.cc explain.cc fit.cc loaded_market.cc overbooking.cc plan.cc
          read_leave_model.cc read_market.cc read_matching.cc rematch.cc repair_options.cc
          request_fields.cc solve.cc stored_settlement.cc waiting_lists.cc wire_agents.cc
          wire_market.cc wire_rates.cc
          write_misses.cc write_results.cc write_rules.cc write_searches.cc
  DEPS steadymatch_messages steadymatch_mechanism steadymatch_most_placed absl::cleanup
       absl::node_hash_set)
