steadymatch_test(engine_test
  SOURCES analysis_test.cc bad_input_test.cc overbooking_test.cc rematch_test.cc rounds_test.cc
          solve_test.cc
  DEPS steadymatch_engine steadymatch_exhaustive steadymatch_generate
  LABELS threads)
